package DistBuild::Start;

# Each command of this bundle calls start() first, so that it runs from any folder and with no variable set.

use strict;
use Config;
use Cwd ();

# Under -T, only for the bundle's own place and for what is passed on to the same command.
sub untaint { return map { /(.*)/s } @_ }

sub require_perl {
    my ($root, $command) = @_;
    local ($/, $_, $.) = ("\n");
    open my $in, '<', "$root/local/perl.txt" or return;    # Only a bundle with XS has it.
    my ($needed) = <$in> =~ /([^\r\n]*)/;
    close $in;
    my ($series) = $Config{version} =~ /^(\d+\.\d+)/;
    my $this = "$series ($Config{archname})";
    return if $this eq $needed;
    print STDERR "$command: this bundle was built for Perl $needed, but $^X is Perl $this.\n";
    exit 1;
}

sub put_first {
    my ($name, @folders) = @_;
    my %is_ours = map { ($_ => 1) } @folders;
    my @others  = grep { !$is_ours{$_} } split /\Q$Config{path_sep}/, defined $ENV{$name} ? $ENV{$name} : '';
    $ENV{$name} = join $Config{path_sep}, @folders, @others;
}

# The command must find the files beside it, even if it was started through a link. It must also get its switches,
# which `#!/usr/bin/env perl` cannot carry. On Windows, the .bat file has done both.
sub start_as_written {
    my ($file, @switches) = @_;
    return if delete $ENV{DIST_BUILD_RESTARTED} || $^O eq 'MSWin32';
    my $is_elsewhere = -l $0 || Cwd::abs_path($0) ne $file;
    $0 = $file if $is_elsewhere;
    my $is_applied = ${^TAINT} ? qr/^-[wTt]+\z/ : qr/^-w\z/;
    my $lacks_switch = grep { $_ !~ $is_applied } @switches;
    return if $^C || $^P || !($lacks_switch || $is_elsewhere && !${^TAINT});
    if (${^TAINT}) {
        unshift @switches, ${^TAINT} > 0 ? '-T' : '-t';
        ($ENV{$_}) = untaint($ENV{$_}) for keys %ENV;
    }
    $ENV{DIST_BUILD_RESTARTED} = 1;
    my @command = untaint($^X, @switches, '--', $file, @ARGV);
    exec { $command[0] } @command or die "Cannot start $command[0]: $!\n";
}

# $command is the path below $root of the file as it was written, and @switches are those of its #! line.
sub start {
    my ($root, $command, @switches) = @_;
    require_perl($root, $command);

    # A server or a test may load the command as a file. It then has more callers than the BEGIN block.
    if (!caller 3) {
        start_as_written("$root/$command", @switches);
        $^W = 1 if grep { /^-[Tt]*w[Tt]*\z/ } @switches;
    }
    my @libraries = ("$root/lib", "$root/local/lib/perl5");
    unshift @INC, @libraries;
    put_first('PERL5LIB', @libraries);
    put_first('PATH', "$root/bin") if length($ENV{PATH} || '');

    # With this, `use lib "$FindBin::Bin/../lib"` works under -T.
    if (${^TAINT} && eval { require FindBin }) {
        no strict 'refs';
        (${"FindBin::$_"}) = untaint(${"FindBin::$_"}) for qw(Bin RealBin Script RealScript);
    }
}

1;
