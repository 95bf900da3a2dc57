package Math::Gcd;

use strict;
use warnings;
use XSLoader;

our $VERSION = '1.00';
XSLoader::load(__PACKAGE__, $VERSION);

1;
