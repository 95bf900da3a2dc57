package DistBuild::Harness;

# The builder's own harness, named by HARNESS_SUBCLASS, keeping a record of each test file. It changes no verdict,
# and the tests see nothing of it. The folder DIST_BUILD_RECORDS gains:
#   events  "start", id, folder, file, time; "bail", id, reason; "end", id, wait status, plan, seconds, TAP errors...
#   ID.out  "pass", "fail", "skip" or "todo", number, name, seconds since the assertion before;
#           "skip-all", '', reason; "text", '', any other line
#   ID.err  the file's STDERR
#   PID.setup  how the tests were started, for a rerun: "lib", folder; "switch", word; "env", name, value

use strict;
use warnings;
use Config;
use Cwd ();
use Time::HiRes ();
use DistBuild::Pipes;
use DistBuild::Rows;
use DistBuild::Selection;

our @ISA = ($ENV{DIST_BUILD_SUBCLASS} || 'TAP::Harness');
eval "require $ISA[0]; 1" or die $@;

my $RECORDS = $ENV{DIST_BUILD_RECORDS};
my $HELPERS = $ENV{DIST_BUILD_HELPERS};
my $MOST_TEXT_BYTES = 2_000_000;
my ($serial, %running);

sub is_helpers { (my $folder = $_[0]) =~ tr{\\}{/}; (my $ours = $HELPERS) =~ tr{\\}{/}; $folder eq $ours }
@INC = grep { !is_helpers($_) } @INC;

sub open_record {
    open my $handle, '>>', "$RECORDS/$_[0]" or die "Cannot write $RECORDS/$_[0]: $!\n";
    binmode $handle;
    return $handle;
}

sub close_record { close $_[0] or die "Cannot write to $RECORDS: $!\n" }

sub event {
    my $events = open_record('events');
    local ($\, $,);
    print $events DistBuild::Rows::format_row(@_);
    close_record($events);
}

sub multiplexer_class { DistBuild::Pipes::multiplexer_class() }

sub aggregate_tests {
    my ($self, $aggregate, @tests) = @_;
    return $self->SUPER::aggregate_tests($aggregate, DistBuild::Selection::choose(@tests));
}

sub new {
    my ($class, $arguments) = @_;
    return $class->SUPER::new({ %{ $arguments || {} }, DistBuild::Selection::harness_arguments() });
}

sub make_scheduler {
    my $self = shift;
    return DistBuild::Selection::stop_after_failure($self->SUPER::make_scheduler(@_));
}

sub record_setup {
    my @switches = @{ $_[0]{switches} || [] };
    my $setup    = open_record("$$.setup");
    local ($\, $,);
    print $setup map { DistBuild::Rows::format_row(@$_) }
        (map { /^-I(.+)/s ? [ 'lib', $1 ] : [ 'switch', $_ ] } @switches),
        (map { [ 'lib', $_ ] } split /\Q$Config{path_sep}/, $ENV{PERL5LIB}),
        (map { [ 'env', $_, $ENV{$_} ] } keys %ENV);
    close_record($setup);
}

sub make_parser {
    my ($self, $job) = @_;
    my $id = "$$-" . ++$serial;

    # Not the parser's clock, which an old Test::Harness starts at a parallel file's first output.
    my $started = Time::HiRes::time();
    event('start', $id, Cwd::getcwd(), $job->filename, $started);
    my $errors = open_record("$id.err");

    # Test::Harness has left some of its variables undefined, and a copy would set them.
    local %ENV = map { ($_ => $ENV{$_}) } grep { defined $ENV{$_} } keys %ENV;
    $ENV{PERL5LIB} = join $Config{path_sep}, grep { !is_helpers($_) } split /\Q$Config{path_sep}/, $ENV{PERL5LIB} || '';
    $ENV{HARNESS_SUBCLASS} = $ENV{DIST_BUILD_SUBCLASS};
    delete $ENV{HARNESS_SUBCLASS} unless $ENV{HARNESS_SUBCLASS};
    delete @ENV{qw(DIST_BUILD_RECORDS DIST_BUILD_HELPERS DIST_BUILD_SUBCLASS), @DistBuild::Selection::VARIABLES};
    $self->callback(parser_args => sub { record_setup(@_) if $serial == 1 }) if $serial == 1;

    my $results = open_record("$id.out");
    my ($parser, $session) = DistBuild::Pipes::start(sub { $self->SUPER::make_parser($job) }, $errors, $results);
    record_results($parser, $id, $results, $started);
    $running{$parser} = { id => $id, results => $results, started => $started };
    return ($parser, $session);
}

sub record_results {
    my ($parser, $id, $results, $previous) = @_;
    my $text_bytes = 0;
    $parser->callback(ALL => sub {
        my ($result) = @_;
        my @row;
        if ($result->is_test) {
            my $status = !$result->is_actual_ok && !$result->has_todo ? 'fail'
                : $result->has_skip ? 'skip' : $result->has_todo ? 'todo' : 'pass';
            my $name = substr $result->description || $result->explanation, 0, 1000;
            my $now  = Time::HiRes::time();
            @row      = ($status, $result->number, $name, $now > $previous ? $now - $previous : 0);
            $previous = $now;
        }
        elsif ($result->is_bailout) { event('bail', $id, $result->explanation) }
        elsif ($result->is_plan) { @row = ('skip-all', '', $result->explanation) if $result->has_skip }
        elsif ($text_bytes < $MOST_TEXT_BYTES) {
            @row = ('text', '', substr $result->raw, 0, 1000);
            $text_bytes += 8 + length $row[2];
        }
        local ($\, $,);
        print $results DistBuild::Rows::format_row(@row) if @row;
    });
}

sub finish_parser {
    my ($self, $parser, $session) = @_;
    if (my $record = delete $running{$parser}) {
        close_record($record->{results});
        DistBuild::Pipes::finish($parser, "$RECORDS/$record->{id}.err");
        my $seconds = Time::HiRes::time() - $record->{started};
        my @errors = grep { defined } ($parser->parse_errors)[ 0 .. 4 ];
        event('end', $record->{id}, $parser->ignore_exit ? 0 : $parser->wait, $parser->tests_planned, $seconds, @errors);
    }
    DistBuild::Selection::note_result($parser);
    return $self->SUPER::finish_parser($parser, $session);
}

1;
