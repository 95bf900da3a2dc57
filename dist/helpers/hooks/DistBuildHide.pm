package DistBuildHide;

# Loaded into a test, so that the distribution's code can load only Perl's core and what it declares. Other modules
# load what they like. The file that DIST_BUILD_HIDE names has a line for each "own" folder, "core" folder,
# "allow"ed file or folder below @INC, and "optional" file that no such folder allows. Each refusal adds a line to that
# name plus ".refused": the module's file, the file that asked, and the test, with tabs between.

use strict;

my ($LIST) = (delete $ENV{DIST_BUILD_HIDE} || '') =~ /(.*)/s;
my $TEST   = $0;
my %listed = map { ($_ => {}) } qw(own core allow optional);

# These load a module for their caller.
my %IS_LOADER = map { ($_ => 1) } qw(
    base parent if ok Test::More Module::Runtime Module::Load Class::Load Class::Load::PP UNIVERSAL::require
    Moo::_Utils Moo Moo::Role Role::Tiny Mojo::Loader Mojo::Base Plack::Util DBI
    Test::Needs Test::Requires Test2::Require::Module
);

sub is_own {
    (my $path = $_[0]) =~ tr{\\}{/};
    return $path !~ m{^(/|\w:)} || grep { index("$path/", "$_/") == 0 } keys %{ $listed{own} };
}

sub is_allowed {
    my ($file) = @_;
    return 1 if $listed{allow}{$file} || grep { -f "$_/$file" } keys %{ $listed{core} };
    return 0 if $listed{optional}{$file};
    while ($file =~ s{[^/]+/?\z}{} && length $file) { return 1 if $listed{allow}{$file} }
    return 0;
}

# Some systems move a part of the core to the vendor's folder.
sub is_moved_core {
    my ($module) = @_;
    return 0 if grep { -f "$_/Test/More.pm" } keys %{ $listed{core} };
    local ($@, $SIG{__DIE__});
    return $module eq 'Module::CoreList' || !eval { require Module::CoreList } || Module::CoreList->first_release($module);
}

sub asker {
    my $depth = 0;
    while (my ($package, $file, $line) = caller ++$depth) {
        next if $file =~ /^\(eval / || $IS_LOADER{$package} && !is_own($file);
        return $line && is_own($file) ? $file : undef;    # Line 0 is the command line.
    }
    return;
}

if ($LIST && open my $in, '<', $LIST) {
    local ($/, $., $_) = ("\n");
    /^(\w+)\t(.*?)\r?$/ and $listed{$1}{$2} = 1 while <$in>;
    close $in;

    my @foreign = grep { !ref && !is_own($_) } @INC;
    my ($first) = grep { !ref $INC[$_] && !is_own($INC[$_]) } 0 .. $#INC;
    splice @INC, $first || 0, 0, sub {
        my (undef, $file) = @_;
        my ($module) = $file =~ /^([\w\/]+)\.pm\z/ or return;
        my $asker = asker() or return;
        return if is_allowed($file) || !grep { -f "$_/$file" } @foreign;
        return if grep { !ref && is_own($_) && -f "$_/$file" } @INC;
        $module =~ s{/}{::}g;
        return if is_moved_core($module);
        local ($\, $,);
        if (open my $out, '>>', "$LIST.refused") { print $out "$file\t$asker\t$TEST\n"; close $out }
        my (undef, $at, $line) = caller;
        die "Can't locate $file in \@INC (you may need to install the $module module) (\@INC contains: @foreign) at $at line $line.\n";
    };
}

1;
