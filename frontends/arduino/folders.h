/* Looks through folders. What is returned lives until texts_free. */
#ifndef EPDEMU_ARDUINO_FOLDERS_H
#define EPDEMU_ARDUINO_FOLDERS_H

#include "texts.h"

bool is_folder(const char *path);
bool is_file(const char *path);

/* What follows the last slash, and what precedes it. */
const char *path_name(const char *path);
const char *path_folder(const char *path);

/* The name without its suffix. */
const char *path_stem(const char *path);

/* Whether a C or C++ compiler takes this file. */
bool is_source(const char *path);
bool is_header(const char *path);

/* The paths in a folder, without hidden ones, in the same order everywhere. Empty on failure. */
text_list folder_entries(const char *folder);

/* Adds the files of a folder that `wanted` accepts, and with `deep` those of its subfolders. */
void folder_collect(const char *folder, bool deep, bool (*wanted)(const char *), text_list *files);

/* The file `relative` under `folder` in any letter case and with either kind of slash, or NULL. */
const char *folder_find_loosely(const char *folder, const char *relative);

/* Makes a folder and those above it, for their owner alone. False with errno set. */
bool folder_make(const char *path);

void folder_remove(const char *path);

#endif
