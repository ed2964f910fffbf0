/* Program memory is plain memory here. */
#ifndef EPDEMU_PGMSPACE_H
#define EPDEMU_PGMSPACE_H

#include <stdint.h>

#define PROGMEM
#define PGM_P const char *
#define PGM_VOID_P const void *
#define PSTR(text) (text)

typedef char prog_char;
typedef unsigned char prog_uchar;
typedef uint8_t prog_uint8_t;
typedef uint16_t prog_uint16_t;
typedef uint32_t prog_uint32_t;

typedef uint16_t __attribute__((may_alias, aligned(1))) epdemu_flash_word;
typedef uint32_t __attribute__((may_alias, aligned(1))) epdemu_flash_dword;

#define pgm_read_byte(address) (*(const uint8_t *)(address))
#define pgm_read_float(address) (*(const float *)(address))
#define pgm_read_ptr(address) (*(void *const *)(address))

#ifdef __cplusplus
extern "C++" {
/* Sketches read tables of pointers as words, since that is a pointer's size on their board. */
template <class Word, class Address> Word epdemu_flash_read(Address address)
{
    Word value;
    __builtin_memcpy(&value, (const void *)address, sizeof value);
    return value;
}

template <class Word, class Item> uintptr_t epdemu_flash_read(Item *const *address)
{
    return (uintptr_t)*address;
}

template <class Word, class Item> uintptr_t epdemu_flash_read(Item **address)
{
    return (uintptr_t)*address;
}
}
#define pgm_read_word(address) epdemu_flash_read<uint16_t>(address)
#define pgm_read_dword(address) epdemu_flash_read<uint32_t>(address)
#else
#define pgm_read_word(address) (*(const epdemu_flash_word *)(address))
#define pgm_read_dword(address) (*(const epdemu_flash_dword *)(address))
#endif

#define pgm_read_byte_near pgm_read_byte
#define pgm_read_word_near pgm_read_word
#define pgm_read_dword_near pgm_read_dword
#define pgm_read_float_near pgm_read_float
#define pgm_read_ptr_near pgm_read_ptr
#define pgm_read_byte_far pgm_read_byte
#define pgm_read_word_far pgm_read_word
#define pgm_read_dword_far pgm_read_dword
#define pgm_get_far_address(variable) ((uintptr_t)(&(variable)))

#define memcpy_P memcpy
#define memcmp_P memcmp
#define strcat_P strcat
#define strchr_P strchr
#define strcmp_P strcmp
#define strcasecmp_P strcasecmp
#define strcpy_P strcpy
#define strlcpy_P strlcpy
#define strlen_P strlen
#define strncat_P strncat
#define strncmp_P strncmp
#define strncasecmp_P strncasecmp
#define strncpy_P strncpy
#define strnlen_P strnlen
#define strstr_P strstr
#define printf_P printf
#define sprintf_P sprintf
#define snprintf_P snprintf
#define vsnprintf_P vsnprintf

#endif
