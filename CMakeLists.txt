cmake_minimum_required(VERSION 3.18)
project(epdemu VERSION 1.1.0 DESCRIPTION "Cycle-accurate emulator of e-paper controllers" LANGUAGES C)

if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
    set(top_level ON)
    if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
        set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
    endif()
    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
else()
    set(top_level OFF)
endif()

option(EPDEMU_PROGRAMS "Build the epdemu command and its hosts, not only the library" ${top_level})
option(EPDEMU_TESTS "Build the tests" OFF)
option(EPDEMU_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(EPDEMU_WERROR "Treat compiler warnings as errors" OFF)

include(GNUInstallDirs)
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# The build tree has the shape of an installed one, so the program finds its parts the same way.
set(EPDEMU_BIN_DIR ${PROJECT_BINARY_DIR}/bin)
set(EPDEMU_LIBEXEC_DIR ${PROJECT_BINARY_DIR}/libexec/epdemu)
set(EPDEMU_DATA_DIR ${PROJECT_BINARY_DIR}/share/epdemu)

# Fused multiply-add would make the ink's last bits depend on the machine.
add_compile_options(-ffp-contract=off -Wall -Wextra -Wshadow -Wformat=2 -Wundef
                    $<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes>
                    $<$<COMPILE_LANGUAGE:C>:-Wmissing-prototypes>)
if(EPDEMU_WERROR)
    add_compile_options(-Werror)
endif()
if(EPDEMU_SANITIZE)
    # Code that is loaded into other people's programs opts out with the NO_SANITIZE property.
    set(sanitized $<NOT:$<BOOL:$<TARGET_PROPERTY:NO_SANITIZE>>>)
    add_compile_options($<${sanitized}:-fsanitize=address,undefined,float-cast-overflow>
                        -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_link_options($<${sanitized}:-fsanitize=address,undefined,float-cast-overflow>)
endif()

add_subdirectory(core)
add_subdirectory(panels)
add_subdirectory(emu)
if(EPDEMU_PROGRAMS)
    add_subdirectory(traces)
    add_subdirectory(frontends)
endif()
add_subdirectory(frontends/package)
if(EPDEMU_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
