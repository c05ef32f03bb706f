cmake_minimum_required(VERSION 3.20)
project(my_reach LANGUAGES CXX)

find_package(armlab 0.1 REQUIRED)

add_executable(my_reach my_reach.cpp)
target_link_libraries(my_reach PRIVATE armlab::armlab)
