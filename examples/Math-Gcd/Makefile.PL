use strict;
use warnings;
use ExtUtils::MakeMaker;

WriteMakefile(
    NAME             => 'Math::Gcd',
    VERSION_FROM     => 'lib/Math/Gcd.pm',
    ABSTRACT         => 'The greatest common divisor, in XS',
    AUTHOR           => 'The dist-build authors',
    LICENSE          => 'mit',
    MIN_PERL_VERSION => '5.008001',
    TEST_REQUIRES    => { 'Test::More' => 0 },
);
