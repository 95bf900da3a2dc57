package DistBuildLook;

# Loaded into a failed test's second run, to record where it goes wrong. It loads no module of its own, which could
# hide a forgotten `use`. The file that DIST_BUILD_LOOK names gains rows in the format of DistBuild/Rows.pm:
#   "pid", id                                      "exit", status           "signal", name
#   "die", caught (2 if it ended a child), assertions so far, text, class, contents
#   "warn", assertions so far, text
#   "fail", assertions so far, name, the names of the subtests around it...
#   "frame", file, line, the sub that it is in, whether that is the exception's own class: the stack of the row above
# DIST_BUILD_LOOK_FOR names what else to watch: signals, evals, statements.

use strict;

my ($RECORD) = (delete $ENV{DIST_BUILD_LOOK} || '') =~ /(.*)/s;
my %WATCHES = map { $_ => 1 } split ' ', delete $ENV{DIST_BUILD_LOOK_FOR} || '';
my ($PID, $MOST_KEPT, $MOST_FRAMES, $MOST_FAILURES, $LONGEST) = ($$, 12, 80, 300, 2000);
my ($assertions, $failures, @kept, @warned) = (0, 0);
our $IS_BUSY;

sub row {
    my @fields = map { defined $_ ? substr($_, 0, $LONGEST) : '' } @_;
    for (@fields) {
        utf8::encode($_) if utf8::is_utf8($_);
        s/([%\t\r\n])/sprintf '%%%02x', ord $1/ge;
    }
    return join("\t", @fields) . "\n";
}

# The file is opened each time, as a test may close every descriptor.
sub record {
    local ($\, $,);
    return unless open my $out, '>>', $RECORD;
    binmode $out;
    print $out splice(@kept), splice(@warned), @_;
    close $out;
}

# The depth of the call of the code's own __WARN__ or __DIE__ handler, as `stack` counts it, if that threw $text.
# No fault lies in a handler. It is known by its one argument, a message, since an anonymous sub has no name to compare.
sub handler_depth {
    my ($text) = @_;
    my ($depth, $seen) = (1, 0);
    package DB;    # Only from here does caller tell a frame's arguments.
    while ($seen < 4 and my ($package, $sub, $has_arguments) = (caller ++$depth)[ 0, 3, 4 ]) {
        next if !$has_arguments || $sub =~ /^(DistBuildLook|CORE|Carp)::/;
        $seen++;
        next if @DB::args != 1 || ref $DB::args[0] || !defined $DB::args[0];
        my ($message) = $DB::args[0] =~ /(.+)\n\z/s or next;
        return $depth - 1 if $message =~ / line \d+.*\.\z/ || ($sub =~ /__ANON__/ && index($text, $message) >= 0);
    }
    return 0;
}

sub stack {
    my ($class, $thrown_text) = @_;
    my $depth = defined $thrown_text && handler_depth($thrown_text);
    $depth = $depth ? $depth - 1 : 0;
    my @rows;
    while (@rows < $MOST_FRAMES and my ($package, $file, $line) = caller ++$depth) {
        next if $package eq __PACKAGE__;
        my ($sub, $is_require) = (caller $depth + 1)[ 3, 7 ];
        next if $sub && $sub eq 'CORE::die';
        my $is_own = $class && $package ne 'main' && UNIVERSAL::isa($class, $package);
        push @rows, row('frame', $file, $line, $is_require ? '(require)' : $sub, $is_own ? 1 : 0);
    }
    return join '', @rows;
}

# Runs $work so that the test notices nothing.
sub quietly {
    my ($work, $in_any_process) = @_;
    return if $IS_BUSY || ($$ != $PID && !$in_any_process);
    local ($IS_BUSY, $@, $!, $_) = (1);
    local $SIG{__WARN__} = sub { };
    eval { $work->() };
}

sub contents {
    my ($value, $depth) = @_;
    return 'undef' unless defined $value;
    return "'" . substr($value, 0, 200) . "'" unless ref $value;
    return ref $value if $depth > 1;
    if (UNIVERSAL::isa($value, 'HASH')) {
        my @keys = grep { defined } (sort grep { !/trace|frames|stack/i } keys %$value)[ 0 .. 11 ];
        return '{ ' . join(', ', map { "$_ => " . contents($value->{$_}, $depth + 1) } @keys) . ' }';
    }
    if (UNIVERSAL::isa($value, 'ARRAY')) {
        return '[' . join(', ', map { contents($value->[$_], $depth + 1) } 0 .. ($#$value < 8 ? $#$value : 7)) . ']';
    }
    return UNIVERSAL::isa($value, 'SCALAR') ? contents($$value, $depth + 1) : ref $value;
}

# What ends a forked child leaves the test running, as a caught exception does.
sub on_die {
    my ($error, $caught) = ($_[0], $^S);
    my $ends_child  = $$ != $PID && defined $caught && !$caught;
    my $has_handler = grep { $_ && !(ref eq 'CODE' && ($_ == \&on_die || $_ == \&on_warn)) } @SIG{qw(__WARN__ __DIE__)};
    my $note        = sub {
        my $class = ref $error;
        my $text  = eval {"$error"};
        @kept = () if $ends_child;
        push @kept, row('die', $ends_child ? 2 : $caught, $assertions, $text, $class, $class && contents($error, 0))
            . stack($class, $has_handler ? $text : undef);
        shift @kept if @kept > $MOST_KEPT;
        record() unless $caught;
    };
    quietly($note, $ends_child);
}

# Perl does not call a handler from within itself, but a handler that the test put before this one may call it.
sub on_warn {
    my ($warning) = @_;
    quietly(sub { shift @warned if push(@warned, row('warn', $assertions, "$warning")) > $MOST_KEPT });
    local $SIG{__WARN__};
    warn $warning;
}

# Where the code has a handler of its own, as web frameworks do, a call of die can still be seen. From Perl 5.16.
sub watch_die_calls {
    my $die = $] >= 5.016 && \&{'CORE::die'} or return;
    *CORE::GLOBAL::die = sub (@) {
        my $handler = $SIG{__DIE__};
        on_die(@_ == 1 ? $_[0] : join '', grep {defined} @_) if @_ && !(ref $handler eq 'CODE' && $handler == \&on_die);
        goto &$die;
    };
}

sub on_signal {
    my ($name) = @_;
    quietly(sub { record(row('signal', $name), stack()) });
    return if $name eq 'XCPU';    # Only a question. The time limit ends the test, with all that it started.
    $SIG{$name} = 'DEFAULT';
    kill $name, $$;
}

sub subtest_names {
    my %position = ('Test::Builder::subtest' => 1, 'Test2::API::run_subtest' => 0);
    my ($depth, @names) = (0);
    package DB;    # Only from here does caller tell a frame's arguments.
    while (my @frame = caller ++$depth) {
        unshift @names, "$DB::args[ $position{ $frame[3] } ]" if exists $position{ $frame[3] };
    }
    return @names;
}

sub on_assertion {
    my ($has_failed, $name, $is_counted) = @_;
    if ($has_failed && ++$failures <= $MOST_FAILURES) {
        quietly(sub { record(row('fail', $assertions, $name, subtest_names()), stack()) });
    }
    $assertions++ if $is_counted;
}

sub watch_assertions {
    if ($INC{'Test2/API.pm'}) {
        my $listener = sub {
            my ($event) = $_[1];
            return unless $event->increments_count || $event->causes_fail;
            on_assertion(scalar $event->causes_fail, $event->can('name') ? $event->name : '', $event->increments_count);
        };
        Test2::API::test2_stack()->top->listen($listener, inherit => 1);
    }
    elsif (my $ok = Test::Builder->can('ok')) {
        local $^W;
        *Test::Builder::ok = sub { on_assertion(!$_[1], $_[2], 1); goto &$ok };
    }
}

# %SIG's handlers wait for a statement's end, and so miss abort(), a sleep and a loop in XS.
sub watch_signals {
    require POSIX;
    my %number;
    require Config;
    @number{ split ' ', $Config::Config{sig_name} } = split ' ', $Config::Config{sig_num};
    for my $name (grep { $number{$_} } qw(SEGV BUS ILL FPE ABRT TRAP SYS XCPU ALRM PIPE TERM INT HUP QUIT USR1 USR2)) {
        # On a corrupted heap the handler itself may crash. It is reset as it starts, so that this ends the test.
        my $flags = $name eq 'XCPU' ? 0 : eval { POSIX::SA_RESETHAND() } || 0;
        POSIX::sigaction($number{$name}, POSIX::SigAction->new(sub { on_signal($name) }, POSIX::SigSet->new, $flags));
    }
}

# For a crash that no handler survives: before each statement of the distribution, writes its place over the last one.
sub watch_statements {
    open my $out, '>', "$RECORD.last" or return;
    my $root = delete $ENV{DIST_BUILD_LOOK_ROOT};
    my %is_own;
    *DB::DB = sub {
        my (undef, $file, $line) = caller;
        $is_own{$file} = $file !~ m{^([\\/(]|\w:)} || index($file, $root) == 0 unless exists $is_own{$file};
        return unless $is_own{$file} && $$ == $PID;
        local $!;
        sysseek $out, 0, 0;
        syswrite $out, row('frame', $file, $line);
    };
    $^P |= 0x02;
    $DB::trace = 1;
}

if ($RECORD) {
    record(row('pid', $$));
    $SIG{__DIE__} = \&on_die;
    $SIG{__WARN__} ||= \&on_warn;
    $^P |= 0x100 if $WATCHES{evals};    # Perl then calls code in a string "(eval 3)[FILE:LINE]".
    watch_statements() if $WATCHES{statements};
    watch_die_calls();
    unshift @INC, sub { $SIG{__DIE__} ||= \&on_die; return };    # use_ok and its like set the handler aside.
    quietly(\&watch_signals) if $WATCHES{signals} && $^O ne 'MSWin32';
    *CORE::GLOBAL::exit = sub (;$) {
        my ($status) = (@_, 0);
        quietly(sub { record(row('exit', $status), stack()) });
        CORE::exit($status);
    };
}

INIT { quietly(\&watch_assertions) if $RECORD }
END { quietly(\&record) if $RECORD }

1;
