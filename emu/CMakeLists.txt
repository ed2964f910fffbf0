add_library(epdemu_emu OBJECT
    bus.c clock.c codec.c diagnose.c drive.c energy.c events.c findings.c health.c identify.c
    inspect.c old_plane.c open.c polls.c rules.c state.c state_chip.c surroundings.c unchanged.c
    view.c)
target_include_directories(epdemu_emu PUBLIC include)
target_compile_definitions(epdemu_emu PRIVATE EPDEMU_VERSION="${PROJECT_VERSION}")
target_link_libraries(epdemu_emu PRIVATE epdemu_core epdemu_panels)

set(objects $<TARGET_OBJECTS:epdemu_core> $<TARGET_OBJECTS:epdemu_panels>
            $<TARGET_OBJECTS:epdemu_emu>)
add_library(epdemu_static STATIC ${objects})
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
