use strict;
use warnings;
use Test::More tests => 2;
use Text::Initials 'initials';

is initials('comprehensive perl archive network'), 'CPAN', 'four words';
is initials(''), '', 'no words';
