#include "../Esp.h"
