# Runs test files as `make test` does. Each line of its file is "lib", "switch" or "test", a tab, and a value.
use strict;
use warnings;
use Test::Harness ();

open my $list, '<', $ARGV[0] or die "Cannot read $ARGV[0]: $!\n";
binmode $list;
my %given = map { ($_ => []) } qw(lib switch test);
/^(\w+)\t(.*)/ and push @{ $given{$1} }, $2 while <$list>;
close $list;

unshift @INC, @{ $given{lib} };
{ no warnings 'once'; $Test::Harness::Switches = join ' ', map { /\s/ ? qq{"$_"} : $_ } @{ $given{switch} } }
Test::Harness::runtests(@{ $given{test} });
