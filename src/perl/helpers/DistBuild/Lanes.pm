package DistBuild::Lanes;

# Lets several cpanm processes work through one cpanfile side by side: perl -MDistBuild::Lanes=NUMBER cpanm.
# Each resolves and installs as it would alone. They share locks in the folder $DIST_BUILD_LANES, so that one of them
# builds each release and none sees a module that is half installed. A plain cpanm settles any failure afterwards.

use strict;
use warnings;
use Config;
use Cwd   ();
use Fcntl qw(:flock);

my $folder = $ENV{DIST_BUILD_LANES};
my $lane;
my (%original, %resolved, %held);
our @postponed;

sub import { (undef, $lane) = @_ }

sub open_file {
    my ($mode, $name) = @_;
    open my $handle, $mode, "$folder/$name" or return;
    return $handle;
}

sub read_note {
    my $handle = open_file('<', shift) or return '';
    my $text   = <$handle>;
    return defined $text ? $text : '';
}

sub write_note {
    my ($name, $text) = @_;
    my $handle = open_file('>', $name) or die "$folder/$name: $!\n";
    print {$handle} $text;
    close $handle;
}

sub take_lock {
    my ($name, $how) = @_;
    my $handle = open_file('>>', "$name.lock") or die "$folder/$name.lock: $!\n";
    return flock($handle, $how) ? $handle : undef;
}

# Follows who waits for whom. Only releases that need each other lead back here.
sub waits_for_itself {
    my ($release) = @_;
    for (1 .. 100) {
        my $owner = read_note("$release.owner") or return 0;
        return 1 if $owner == $lane;
        $release = read_note("$owner.waits") or return 0;
    }
    return 0;
}

sub wait_for_lock {
    my ($release) = @_;
    write_note("$lane.waits", $release);
    my $lock;
    select undef, undef, undef, 0.02 until ($lock = take_lock($release, LOCK_EX | LOCK_NB)) || waits_for_itself($release);
    write_note("$lane.waits", '');
    return $lock;
}

# cpanm looks again whether it has the module, so what another lane has just installed is not built twice.
sub install_locked {
    my ($self, $release, $dist, @arguments) = @_;
    return if read_note("$release.failed");
    write_note("$release.owner", $lane);
    local $held{$release} = 1;
    local $resolved{ $arguments[0] } = $dist;
    my $installed = $original{install_module}->($self, @arguments);
    write_note("$release.failed", 1) unless $installed;
    write_note("$release.owner", '');
    return $installed;
}

my %WRAPPERS = (
    resolve_name => sub { $resolved{ $_[1] } || $original{resolve_name}->(@_) },

    install_module => sub {
        my ($self, @arguments) = @_;
        my ($module, $depth, $range) = @arguments;
        my $is_needed = $depth && !($self->check_module($module, $range || 0))[0];
        my $dist      = $is_needed && $self->resolve_name($module, $range);
        (my $release = $dist && $dist->{distvname} || '') =~ s/[^\w.-]/_/g;
        return $original{install_module}->(@_) if !$release || $held{$release};

        my $lock = take_lock($release, LOCK_EX | LOCK_NB);
        return install_locked($self, $release, $dist, @arguments) if $lock;
        push @postponed, [ $release, $dist, @arguments ];
        return 1;
    },

    install_deps => sub {
        local @postponed;
        return $original{install_deps}->(@_);
    },

    # install_deps ends with this check. By then the lane has nothing to do but wait for the others.
    unsatisfied_deps => sub {
        my $here = Cwd::getcwd();
        for my $job (splice @postponed) {
            my $lock = wait_for_lock($job->[0]) or next;
            install_locked($_[0], @$job);
        }
        chdir $here;
        return $original{unsatisfied_deps}->(@_);
    },

    install => sub {
        my $lock = take_lock('copying', LOCK_SH);
        return $original{install}->(@_);
    },

    check_module => sub {
        my ($self, $module) = @_;
        my @answer = $original{check_module}->(@_);
        (my $file = "$module.pm") =~ s{::}{/}g;
        take_lock('copying', LOCK_EX)
            if $answer[0] && grep { -e "$self->{local_lib}/lib/perl5/$_/$file" } '.', $Config{archname};
        return @answer;
    },
);

# A cpanm that is built otherwise runs as it is, and alone.
INIT {
    my ($class) = grep { $_->can('install_module') } qw(App::cpanminus::script Menlo::CLI::Compat);
    %original = map { ($_ => $class && $class->can($_) || 0) } keys %WRAPPERS;
    if (grep { !$_ } values %original) {
        exit 0 if $lane && $lane > 1;
    }
    else {
        no strict 'refs';
        no warnings 'redefine';
        *{"${class}::$_"} = $WRAPPERS{$_} for keys %WRAPPERS;
    }
}

1;
