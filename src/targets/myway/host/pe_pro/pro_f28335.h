/* The stand-in has all of PE-OS in one header. */
#include "mwio.h"
