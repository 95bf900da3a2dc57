package DistBuildBundle;

# Loaded while a bundle is tried, so that its code can load only Perl's core and the bundle. The tests may still load
# their own prerequisites. Each line of the file that DIST_BUILD_BUNDLE names has a kind, a tab and a value:
#   "library", a folder of the bundle's modules; "core"; "foreign", a folder that only this machine has;
#   "test", "prereq" and "own", the folders of each kind of code; "declared", a file that the tests require;
#   "strict", when there are no tests.

use strict;

my ($LIST) = (delete $ENV{DIST_BUILD_BUNDLE} || '') =~ /(.*)/s;
my %listed = map { ($_ => []) } qw(library core foreign test prereq own declared strict);

sub has { my ($kind, $file) = @_; return grep { -f "$_/$file" } @{ $listed{$kind} } }

sub kind_of {
    (my $path = $_[0]) =~ tr{\\}{/};
    $path = "$listed{own}[0]/$path" if $path !~ m{^(/|\w:)};
    1 while $path =~ s{/\./}{/} || $path =~ s{/(?!\.\./)[^/]+/\.\./}{/};
    for my $kind (qw(core test prereq own)) {
        return $kind if grep { index("$path/", "$_/") == 0 } @{ $listed{$kind} };
    }
    return 'test';
}

# Some systems move a part of the core to the vendor's folder.
sub is_moved_core {
    my ($module) = @_;
    return 0 if has('core', 'Test/More.pm');
    local ($@, $SIG{__DIE__});
    return $module eq 'Module::CoreList' || !eval { require Module::CoreList } || Module::CoreList->first_release($module);
}

# A prerequisite may load a module for its caller, as DBI loads a driver. Then that caller decides.
sub is_for_tests {
    my ($file) = @_;
    return 0 if @{ $listed{strict} };
    my $is_direct = 1;
    for (my $depth = 1; my @frame = caller $depth; $depth++) {
        my ($at, $loading, $is_require) = @frame[ 1, 6, 7 ];
        return 0 if $is_require && has('library', $loading) && !grep { $_ eq $file } @{ $listed{declared} };
        my $kind = $at =~ /^\(eval / ? 'core' : kind_of($at);
        return 1 if $kind eq 'test';
        return !$is_direct && grep { $_ eq $file } @{ $listed{declared} } if $kind eq 'own';
        $is_direct = 0 if $kind eq 'prereq';
    }
    return 0;
}

if ($LIST && open my $in, '<', $LIST) {
    local ($/, $., $_) = ("\n");
    /^(\w+)\t(.*?)\r?$/ and push @{ $listed{$1} }, $2 while <$in>;
    close $in;

    my $is_foreign = sub { (my $folder = $_[0]) =~ tr{\\}{/}; grep { $_ eq $folder } @{ $listed{foreign} } };
    my @foreign = grep { $is_foreign->($_) } @INC;
    my @others  = grep { !$is_foreign->($_) } @INC;
    my $guard   = sub {
        my (undef, $file) = @_;
        return if !has('foreign', $file) || has('core', $file) || is_for_tests($file);
        (my $module = $file) =~ s{\.pm\z}{};
        $module =~ s{/}{::}g;
        return if is_moved_core($module);
        my (undef, $at, $line) = caller;
        die "Can't locate $file in \@INC (you may need to install the $module module) (\@INC contains: @others) at $at line $line.\n";
    };

    # The tests may need a newer release of a core module, so for them the core keeps its place at the end.
    my @last = @{ $listed{strict} } ? () : grep { kind_of($_) eq 'core' } @others;
    my %is_last = map { ($_ => 1) } @last;
    @INC = (@{ $listed{library} }, (grep { !$is_last{$_} } @others), $guard, @foreign, @last);
}

1;
