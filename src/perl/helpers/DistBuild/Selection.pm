package DistBuild::Selection;

# Changes which of the builder's test files run, in which order, and how. These variables ask for it:
#   DIST_BUILD_SHARD    "2/4" keeps the second of every four files
#   DIST_BUILD_FIRST    files to run before the others, one on each line
#   DIST_BUILD_REVERSE  takes the files in the opposite order
#   DIST_BUILD_BAIL     starts no file after one has failed
#   DIST_BUILD_VERBOSE  shows each line of TAP
#   DIST_BUILD_ARGS     arguments for each test, as one row

use strict;
use warnings;
use DistBuild::Rows;

our @VARIABLES = map { "DIST_BUILD_$_" } qw(SHARD FIRST REVERSE BAIL VERBOSE ARGS);
my $has_failed;

sub harness_arguments {
    my %arguments;
    $arguments{verbosity} = 1 if $ENV{DIST_BUILD_VERBOSE};
    # The row's first field is not an argument, so that one empty argument is not lost.
    if (my $row = $ENV{DIST_BUILD_ARGS}) { (undef, @{ $arguments{test_args} }) = DistBuild::Rows::parse_row($row) }
    return %arguments;
}

sub name_of { (my $name = ref $_[0] ? $_[0][0] : $_[0]) =~ tr{\\}{/}; $name }

sub choose {
    my @tests = @_;
    if (my ($index, $total) = split m{/}, $ENV{DIST_BUILD_SHARD} || '') {
        my %seen;
        my @names = sort grep { !$seen{$_}++ } map { name_of($_) } @tests;
        # A distribution may start several harnesses. Their first files should not all go to the first shard.
        my $turn    = unpack '%16C*', $names[0] || '';
        my %is_ours = map { ($_ => $turn++ % $total == $index - 1) } @names;
        @tests = grep { $is_ours{ name_of($_) } } @tests;
    }
    my %is_first = map { ($_ => 1) } split /\n/, $ENV{DIST_BUILD_FIRST} || '';
    @tests = ((grep { $is_first{ name_of($_) } } @tests), (grep { !$is_first{ name_of($_) } } @tests));
    return $ENV{DIST_BUILD_REVERSE} ? reverse @tests : @tests;
}

sub note_result { $has_failed ||= $_[0]->has_problems }

sub stop_after_failure {
    my ($scheduler) = @_;
    return $scheduler unless $ENV{DIST_BUILD_BAIL};
    @DistBuild::Selection::Scheduler::ISA = (ref $scheduler);
    return bless $scheduler, 'DistBuild::Selection::Scheduler';
}

sub DistBuild::Selection::Scheduler::get_job {
    return if $has_failed;
    return $DistBuild::Selection::Scheduler::ISA[0]->can('get_job')->(@_);
}

1;
