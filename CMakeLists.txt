cmake_minimum_required(VERSION 3.25)
project(armlab VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "A manipulation sandbox for robotics courses")

option(ARMLAB_GUI "Build the window and the offscreen renderer" ON)
option(ARMLAB_PYTHON "Build the Python module, into build/python" OFF)
option(ARMLAB_TESTS "Build the tests" ON)
option(ARMLAB_SANITIZE "Build with ASan and UBSan, and add the fuzzers; needs clang" OFF)
option(ARMLAB_WERROR "Treat warnings in the source as errors" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

include(cmake/targets.cmake)
if(ARMLAB_SANITIZE)
  add_compile_options(-fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all
    -fsanitize-coverage-allowlist=${PROJECT_SOURCE_DIR}/tests/fuzz/coverage.txt
    -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)

add_subdirectory(engine)
add_subdirectory(tasks)

# One shared library holds the engine and the tasks. It finds the assets from its own place.
add_library(armlab SHARED $<TARGET_OBJECTS:armlab_engine> $<TARGET_OBJECTS:armlab_tasks>)
add_library(armlab::armlab ALIAS armlab)
target_compile_features(armlab PUBLIC cxx_std_20)
target_include_directories(armlab PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/engine/include>
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/tasks/include>)
target_link_libraries(armlab PUBLIC Eigen3::Eigen PRIVATE armlab_engine armlab_tasks)
target_link_options(armlab PRIVATE LINKER:-Bsymbolic-functions)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/assets ${PROJECT_BINARY_DIR}/assets SYMBOLIC)

if(ARMLAB_GUI)
  add_subdirectory(gui)
endif()
add_subdirectory(cli)
if(ARMLAB_PYTHON)
  add_subdirectory(python)
endif()

if(NOT SKBUILD)  # A Python wheel has its own layout.
  include(cmake/install.cmake)
endif()

if(ARMLAB_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
