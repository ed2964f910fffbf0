# Someone else's project, which takes epdemu from a git repository or else from the system.
cmake_minimum_required(VERSION 3.18)
project(outside LANGUAGES C)

if(REPOSITORY)
    include(FetchContent)
    FetchContent_Declare(epdemu GIT_REPOSITORY ${REPOSITORY} GIT_TAG main)
    FetchContent_MakeAvailable(epdemu)
else()
    find_package(epdemu 1.0 REQUIRED)
endif()

enable_testing()
foreach(library epdemu static)
    add_executable(with_${library} main.c)
    target_link_libraries(with_${library} PRIVATE epdemu::${library})
    add_test(NAME with_${library} COMMAND with_${library})
endforeach()
epdemu_add_tests(scripts PREFIX panel/ ARGS --temp 30)
