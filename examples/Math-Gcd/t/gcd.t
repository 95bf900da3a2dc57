use strict;
use warnings;
use Test::More tests => 2;
use Math::Gcd;

is Math::Gcd::gcd(84, 36), 12, 'a common divisor';
is Math::Gcd::gcd(7, 0), 7, 'zero';
