# Question: a file. Answer, for each error in its POD: the file, the line, and Pod::Simple's complaint.
use strict;
use warnings;
use DistBuild::Rows;

my @files = map { $_->[0] } DistBuild::Rows::questions();
exit 0 unless eval { require Pod::Simple };    # Not core before Perl 5.10.

my $current;
{
    package Complaints;
    our @ISA = 'Pod::Simple';
    sub whine { DistBuild::Rows::answer($current, @_[ 1, 2 ]) }
    sub scream { shift->whine(@_) }
}

$SIG{__WARN__} = sub { };
for my $file (@files) {
    $current = $file;
    eval { Complaints->new->parse_file($file) };
}
