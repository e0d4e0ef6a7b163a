# Compiles a text file into a target, so that the program needs no data files beside it.
# The target can then write: constexpr std::string_view text =
#                            #include "<file name>.inc"
#                            ;
function(eccentra_embed target file)
  cmake_path(ABSOLUTE_PATH file)
  cmake_path(GET file FILENAME name)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${file}")
  file(READ "${file}" text)
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/embedded")
  file(CONFIGURE OUTPUT "${folder}/${name}.inc" CONTENT "R\"embedded(@text@)embedded\"\n" @ONLY)
  target_include_directories(${target} PRIVATE "${folder}")
endfunction()

# The same for every file that matches a pattern. "<name>.inc" then holds a row {"<stem>", text}, for each.
function(eccentra_embed_all target name pattern)
  file(GLOB files CONFIGURE_DEPENDS "${pattern}")
  set(rows "")
  foreach(file IN LISTS files)
    eccentra_embed(${target} "${file}")
    cmake_path(GET file STEM stem)
    cmake_path(GET file FILENAME whole)
    string(APPEND rows "{\"${stem}\",\n#include \"${whole}.inc\"\n},\n")
  endforeach()
  file(CONFIGURE OUTPUT "${CMAKE_CURRENT_BINARY_DIR}/embedded/${name}.inc" CONTENT "${rows}" @ONLY)
endfunction()
