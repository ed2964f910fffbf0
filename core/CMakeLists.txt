add_library(epdemu_core OBJECT
    chip_model.c command.c describe.c flash.c gaps.c lut.c memory.c pixel_lut.c port.c power.c
    refresh.c registers.c reply.c scan.c sensors.c settings.c sram.c waveform.c window.c
    chips/family.c chips/jd79686.c chips/uc8151.c chips/uc8154.c chips/uc8159.c chips/uc8176.c
    chips/uc8179.c)
target_include_directories(epdemu_core PUBLIC .)
