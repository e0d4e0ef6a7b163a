eccentra_library(report)
target_link_libraries(eccentra_report PUBLIC eccentra::io)
eccentra_embed(eccentra_report page/report.css)
eccentra_embed(eccentra_report ../python/eccentra/_draw.py)
