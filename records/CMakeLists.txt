eccentra_library(records)
target_link_libraries(eccentra_records PUBLIC eccentra::support)
