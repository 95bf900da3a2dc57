# prove, for this Perl, with its arguments read from a file: a long list of tests does not fit on a command line.
use strict;
use warnings;

require App::Prove;    # Core since 5.10.1; dist-build installs it for an older Perl.

open my $list, '<', $ARGV[0] or die "Cannot read $ARGV[0]: $!\n";
chomp(my @arguments = <$list>);
close $list;

my $prove = App::Prove->new;
$prove->process_args(@arguments);
exit($prove->run ? 0 : 1);
