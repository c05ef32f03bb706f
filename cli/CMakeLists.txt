find_package(CLI11 REQUIRED)

# A library, so that the Python package runs the same command line.
add_library(armlab_cli STATIC)
armlab_sources(armlab_cli commands)
target_compile_options(armlab_cli PRIVATE -O0)  # It only passes work on, and builds faster.
target_link_libraries(armlab_cli PUBLIC armlab PRIVATE CLI11::CLI11)
if(TARGET armlab_gui)
  target_link_libraries(armlab_cli PUBLIC armlab_gui)
  target_compile_definitions(armlab_cli PRIVATE ARMLAB_GUI)
endif()

add_executable(armlab_program main.cpp)
armlab_sources(armlab_program)
target_link_libraries(armlab_program PRIVATE armlab_cli)
set_target_properties(armlab_program PROPERTIES OUTPUT_NAME armlab)
