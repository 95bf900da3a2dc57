# Question: a module. Answer: 1 or 0 for "core in this Perl", the first Perl that had it, the first that lost it.
use strict;
use warnings;
use Config;
use DistBuild::Rows;

my $listed = eval { require Module::CoreList } && do { no warnings 'once'; $Module::CoreList::version{ $] + 0 } };

for my $question (DistBuild::Rows::questions()) {
    my ($module) = @$question;
    (my $file = "$module.pm") =~ s{::}{/}g;
    my $is_core = ($listed && exists $listed->{$module}) || grep { -f "$_/$file" } @Config{qw(privlibexp archlibexp)};
    my $first   = $listed ? Module::CoreList->first_release($module) : undef;
    my $removed = $first && Module::CoreList->can('removed_from') ? Module::CoreList->removed_from($module) : undef;
    DistBuild::Rows::answer($is_core ? 1 : 0, $first, $removed);
}
