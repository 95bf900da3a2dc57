#include "EXTERN.h"
#include "perl.h"
#include "XSUB.h"

MODULE = Math::Gcd  PACKAGE = Math::Gcd

PROTOTYPES: DISABLE

UV
gcd(a, b)
    UV a
    UV b
  CODE:
    while (b) {
        UV rest = a % b;
        a = b;
        b = rest;
    }
    RETVAL = a;
  OUTPUT:
    RETVAL
