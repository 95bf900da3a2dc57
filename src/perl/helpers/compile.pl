# Arguments: the seconds that one module may take. Question: a module's file, as `require` takes it. Answer: the file,
# and why it did not load, if so. A module that ends this process, or hangs, gets no answer, nor do those after it.
use strict;
use warnings;
use DistBuild::Rows;

my $seconds = shift @ARGV;
my @files   = map { $_->[0] } DistBuild::Rows::questions();

# The modules may print, select or close what they like.
open my $answers, '>&', \*STDOUT or die "dup: $!";
binmode $answers;
select((select($answers), $| = 1)[0]);
my $nowhere = $^O eq 'MSWin32' ? 'nul' : '/dev/null';
open STDOUT, '>', $nowhere;
open STDERR, '>', $nowhere;

my $pid = $$;
for my $file (@files) {
    local @SIG{qw(ALRM __DIE__ __WARN__)};
    local ($_, $/, $\, $,) = (undef, "\n");
    eval { alarm $seconds };
    my $error = eval { require $file; 1 } ? '' : "$@";
    exit 0 if $$ != $pid;
    ($\, $,) = ();
    print $answers "\n", DistBuild::Rows::format_row('row', $file, substr $error, 0, 4000);
}
