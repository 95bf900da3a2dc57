# Question: a module, and a true value to load it too. Answer: the file that this Perl finds, and why it does not load.
use strict;
use warnings;
use DistBuild::Rows;

my @questions = DistBuild::Rows::questions();
$. = 0;    # Or each error would name the last line of STDIN.

for my $question (@questions) {
    my ($module, $load) = @$question;
    (my $name = "$module.pm") =~ s{::}{/}g;
    my ($file) = grep { -f } map { "$_/$name" } grep { !ref } @INC;
    my $failed = $load && !eval { require $name; 1 };
    DistBuild::Rows::answer($file, $failed ? $@ : '');
}
