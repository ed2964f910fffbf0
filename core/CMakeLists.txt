add_library(epdemu_core OBJECT
    chip_model.c
    chips/family.c chips/jd79686.c chips/uc8151.c chips/uc8154.c chips/uc8159.c chips/uc8176.c
    chips/uc8179.c)
target_include_directories(epdemu_core PUBLIC .)
