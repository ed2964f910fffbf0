cmake_minimum_required(VERSION 3.18)
project(display C)

if(NOT TARGET epdemu::static)
    find_package(epdemu REQUIRED)
endif()

add_executable(test_display test_display.c display.c)
target_link_libraries(test_display PRIVATE epdemu::static)

enable_testing()
add_test(NAME hal_example COMMAND test_display)
