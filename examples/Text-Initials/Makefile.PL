use strict;
use warnings;
use ExtUtils::MakeMaker;

WriteMakefile(
    NAME             => 'Text::Initials',
    VERSION_FROM     => 'lib/Text/Initials.pm',
    ABSTRACT         => 'The first letters of a phrase',
    AUTHOR           => 'The dist-build authors',
    LICENSE          => 'mit',
    MIN_PERL_VERSION => '5.008001',
    PREREQ_PM        => { 'Exporter' => '5.57' },
    TEST_REQUIRES    => { 'Test::More' => 0 },
);
