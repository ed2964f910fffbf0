#include "FS.h"
