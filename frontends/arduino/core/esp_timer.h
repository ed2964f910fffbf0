#include "Esp.h"
