# Built by scripts/fuzz.
add_executable(fuzz_inputs fuzz_inputs.cpp)
eccentra_configure(fuzz_inputs)
target_link_libraries(fuzz_inputs PRIVATE eccentra::io)
target_link_options(fuzz_inputs PRIVATE -fsanitize=fuzzer)
