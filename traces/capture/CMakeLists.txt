find_package(PkgConfig REQUIRED)
pkg_check_modules(CAPTURE_LIBRARIES REQUIRED IMPORTED_TARGET minizip zlib libcjson)

add_library(epdemu_capture STATIC
            # Formats
            capture.c reader.c refuse.c archive.c merge.c csv.c
            sigrok.c dsview.c saleae_binary.c saleae_session.c
            vcd.c vcd_header.c vcd_tokens.c csv_levels.c csv_words.c
            # Making sense of the channels
            tape.c trace.c names.c roles.c roles_side.c trial.c framing.c pins.c
            # Playing and recording
            chatter.c guess.c traffic.c busy.c playback.c colour_pass.c fit.c
            record_script.c record_vcd.c)
target_include_directories(epdemu_capture PUBLIC .)
target_link_libraries(epdemu_capture PUBLIC epdemu_text epdemu::static
                      PRIVATE epdemu_script PkgConfig::CAPTURE_LIBRARIES m)
