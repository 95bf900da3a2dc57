# Question: the path of a Devel::Cover database. Answers: "statement", file, line, hits; "branch", file, line, hits...;
# "sub", file, line, hits, name. What the author marked as uncoverable is left out.
use strict;
use warnings;
use DistBuild::Rows;

require Devel::Cover::DB;

my ($question) = DistBuild::Rows::questions();
my $cover = Devel::Cover::DB->new(db => $question->[0])->merge_runs->cover;

for my $file (sort $cover->items) {
    for my $kind (qw(statement branch subroutine)) {
        my $criterion = $cover->file($file)->criterion($kind) or next;
        for my $line (sort { $a <=> $b } $criterion->items) {
            for my $item (@{ $criterion->location($line) }) {
                if ($kind eq 'branch') {
                    my @ways = grep { !$item->uncoverable($_) } 0 .. $item->total - 1;
                    DistBuild::Rows::answer('branch', $file, $line, map { $item->covered($_) || 0 } @ways);
                }
                elsif (!$item->uncoverable) {
                    my @name = $kind eq 'subroutine' ? $item->name : ();
                    DistBuild::Rows::answer(@name ? 'sub' : $kind, $file, $line, $item->covered || 0, @name);
                }
            }
        }
    }
}
