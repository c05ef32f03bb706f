# Most of a file's compile time goes to Eigen's templates, so a unity build compiles a whole target
# as one unit. This takes some folders or files out of it, into a unit of their own.
# Names in anonymous namespaces must be unique within a unit.
function(armlab_unit name)
  list(TRANSFORM ARGN APPEND /*.cpp OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources ${patterns} ${ARGN})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${name})
endfunction()

# Gives a target every .cpp file under the folders named, and the project's settings.
function(armlab_sources target)
  foreach(folder IN LISTS ARGN)
    cmake_path(ABSOLUTE_PATH folder NORMALIZE)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    armlab_unit(${target} ${folder})
    target_sources(${target} PRIVATE ${sources})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}
    ${PROJECT_SOURCE_DIR}/engine/include ${PROJECT_SOURCE_DIR}/tasks/include)
  target_link_libraries(${target} PRIVATE
    Eigen3::Eigen fmt::fmt nlohmann_json::nlohmann_json Threads::Threads)
  # Fused multiply-adds would make a run's bits depend on the compiler's choices.
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wshadow -Wno-missing-field-initializers
    -ffp-contract=off -fno-math-errno -fno-semantic-interposition
    $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized -Wno-subobject-linkage>
    $<$<BOOL:${ARMLAB_WERROR}>:-Werror>)
endfunction()
