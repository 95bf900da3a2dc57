package DistBuild::Pipes;

# Reads a running test's pipes in TAP::Parser's place, for three ends: to keep each file's STDERR apart, to stop
# soon after the test exits though a daemon still holds its pipes, and to cut a line of many megabytes short.

use strict;
use warnings;
use IO::Handle ();
use IO::Select;
use POSIX ();

my $IS_WINDOWS    = $^O eq 'MSWin32';
my $GRACE_SECONDS = 2;
my $POLL_SECONDS  = 0.25;
my $LONGEST_LINE  = 1_000_000;
my %process_of;

# Calls $make_parser, which starts the test, and sends the test's STDERR to the handle $errors as well.
# $results is flushed whenever the test is quiet, so that a hung one's record is whole.
sub start {
    my ($make_parser, $errors, $results) = @_;
    return start_on_windows($make_parser, $errors) if $IS_WINDOWS;
    my ($parser, $session) = $make_parser->();
    my $iterator = $parser->{_iterator} || $parser->{_stream};
    if ($iterator && $iterator->isa('TAP::Parser::Iterator::Process') && $iterator->{sel}) {
        $process_of{$parser} = { pid => $iterator->{pid}, results => $results };
        $iterator->{_next} = line_reader($iterator, $process_of{$parser}, $errors);
    }
    return ($parser, $session);
}

# There a test inherits STDERR, as pipes cannot be polled.
sub start_on_windows {
    my ($make_parser, $errors) = @_;
    open my $saved, '>&', \*STDERR or die "Cannot copy STDERR: $!\n";
    open STDERR, '>&', $errors or die "Cannot redirect STDERR: $!\n";
    my @made = eval { $make_parser->() };
    my $error = $@;
    open STDERR, '>&', $saved;
    return @made ? @made : die $error;
}

sub finish {
    my ($parser, $error_file) = @_;
    delete $process_of{$parser};
    return unless $IS_WINDOWS && open my $errors, '<', $error_file;
    print STDERR $_ while read $errors, $_, 65536;
}

sub is_over {
    my ($process) = @_;
    IO::Handle::flush($process->{results});
    if (!$process->{exited} && waitpid($process->{pid}, POSIX::WNOHANG()) > 0) {
        @$process{qw(exited status)} = (time, $?);
    }
    return $process->{exited} && time - $process->{exited} >= $GRACE_SECONDS;
}

sub line_reader {
    my ($iterator, $process, $errors) = @_;
    my ($select, $partial, @lines) = ($iterator->{sel}, '');
    return sub {
        while (!@lines && $select->count) {
            my $is_last_read = is_over($process);
            for my $pipe ($select->can_read($is_last_read ? 0 : $POLL_SECONDS)) {
                my $size = sysread $pipe, my $chunk, 1 << 18;
                if (!$size) { $select->remove($pipe) }
                elsif ($pipe == $iterator->{err}) { syswrite $errors, $chunk; print STDERR $chunk }
                else {
                    my ($rest_of_line, @more) = split /\n/, $chunk, -1;
                    $partial .= $rest_of_line if length $partial < $LONGEST_LINE;
                    next unless @more;
                    push @lines, $partial, @more;
                    $partial = pop @lines;
                }
            }
            $select->remove($select->handles) if $is_last_read;
        }
        return shift @lines if @lines;
        return substr $partial, 0, length $partial, '' if length $partial;
        $iterator->_finish;
        @$iterator{qw(wait exit)} = ($process->{status}, $process->{status} >> 8) if $process->{exited};
        return;
    };
}

sub multiplexer_class {
    require TAP::Parser::Multiplexer;
    @DistBuild::Pipes::Multiplexer::ISA = ('TAP::Parser::Multiplexer');
    return 'DistBuild::Pipes::Multiplexer';
}

sub DistBuild::Pipes::Multiplexer::new {
    my $self = TAP::Parser::Multiplexer->can('new')->(@_);
    bless $self->{select}, 'DistBuild::Pipes::Select';
    return $self;
}

# The parallel harness waits here for any test to speak. A test that is over counts as ready too.
@DistBuild::Pipes::Select::ISA = ('IO::Select');

sub DistBuild::Pipes::Select::can_read {
    my ($select) = @_;
    my @ready;
    until (@ready) {
        @ready = IO::Select::can_read($select, $POLL_SECONDS);
        next if @ready;
        my ($over) = grep { $process_of{ $_->[1] } && is_over($process_of{ $_->[1] }) } $select->handles;
        @ready = ($over) if $over;
    }
    return @ready;
}

1;
