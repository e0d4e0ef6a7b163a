eccentra_library(kernels)
target_link_libraries(eccentra_kernels PUBLIC eccentra::support)
