add_library(epdemu_emu OBJECT
    bus.c clock.c codec.c diagnose.c drive.c energy.c events.c findings.c health.c identify.c
    inspect.c old_plane.c open.c polls.c rules.c state.c state_chip.c surroundings.c unchanged.c
    view.c)
target_include_directories(epdemu_emu PUBLIC include)
target_compile_definitions(epdemu_emu PRIVATE EPDEMU_VERSION="${PROJECT_VERSION}")
target_link_libraries(epdemu_emu PRIVATE epdemu_core epdemu_panels)

set(objects $<TARGET_OBJECTS:epdemu_core> $<TARGET_OBJECTS:epdemu_panels>
            $<TARGET_OBJECTS:epdemu_emu>)

# Firmware that links to the archive has a flash_read or a port_reset of its own. So the objects are
# joined into one, in which all but the public names are made local. On 32-bit x86 the compiler's
# own helpers are among the hidden names, and must stay shared.
if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF" AND CMAKE_OBJCOPY AND CMAKE_SIZEOF_VOID_P EQUAL 8
   AND NOT CMAKE_INTERPROCEDURAL_OPTIMIZATION AND NOT CMAKE_C_FLAGS MATCHES "-flto")
    add_custom_command(OUTPUT epdemu.o
        COMMAND ${CMAKE_LINKER} -r -o epdemu.o ${objects}
        COMMAND ${CMAKE_OBJCOPY} --localize-hidden epdemu.o
        DEPENDS epdemu_core epdemu_panels epdemu_emu ${objects} COMMAND_EXPAND_LISTS VERBATIM)
    add_library(epdemu_static STATIC ${CMAKE_CURRENT_BINARY_DIR}/epdemu.o)
    set_target_properties(epdemu_static PROPERTIES LINKER_LANGUAGE C)
else()
    add_library(epdemu_static STATIC ${objects})
endif()
add_library(epdemu_shared SHARED ${objects})
foreach(target epdemu_static epdemu_shared)
    target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
    target_link_libraries(${target} PRIVATE $<BUILD_INTERFACE:${CJSON_LIBRARY}> m)
    set_target_properties(${target} PROPERTIES OUTPUT_NAME epdemu)
endforeach()
set_target_properties(epdemu_shared PROPERTIES VERSION ${PROJECT_VERSION}
                                               SOVERSION ${PROJECT_VERSION_MAJOR})
add_library(epdemu::static ALIAS epdemu_static)
add_library(epdemu::epdemu ALIAS epdemu_shared)
