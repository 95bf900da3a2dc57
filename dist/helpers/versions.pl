# Question: range, version; or range, '', module, file. Answer: 1 or 0 for "in range", and the version.
# Or questions that are each "sort", version. Answer: their numbers, from 0, by rising version.
use strict;
use warnings;
use DistBuild::Rows;

my $has_version_pm = eval { require version };

sub as_number {
    my ($version) = @_;
    $version =~ tr/_//d;
    return $version =~ /^(\d+(?:\.\d+)?)/ ? $1 : 0 unless $version =~ /^v|\..*\./;
    my ($major, @rest) = $version =~ /(\d+)/g;
    return ($major || 0) . '.' . join '', map { sprintf '%03d', $_ } @rest, 0;
}

sub compare {
    my ($left, $right) = @_;
    no warnings;
    my $order = $has_version_pm ? eval { version->new($left) <=> version->new($right) } : undef;
    return defined $order ? $order : as_number($left) <=> as_number($right);
}

my %ALLOWED = ('>=' => [ 0, 1 ], '>' => [1], '<=' => [ -1, 0 ], '<' => [-1], '==' => [0], '!=' => [ -1, 1 ]);

sub in_range {
    my ($version, $range) = @_;
    for my $part (split /,/, $range) {
        my ($operator, $bound) = $part =~ /^\s*([<>]=?|[=!]=)?\s*(\S+)/ or next;
        my $order = compare($version || 0, $bound);
        return 0 unless grep { $_ == $order } @{ $ALLOWED{ $operator || '>=' } };
    }
    return 1;
}

# The installers read a version with Module::Metadata, so we do where this Perl has it.
sub version_in {
    my ($module, $file) = @_;
    local $SIG{__WARN__} = sub { };
    my $version = eval { require Module::Metadata; Module::Metadata->new_from_file($file)->version($module) };
    $version = eval { require ExtUtils::MakeMaker; MM->parse_version($file) } unless defined $version;
    return defined $version && "$version" ne 'undef' ? "$version" : '';
}

my @questions = DistBuild::Rows::questions();
if (@questions && $questions[0][0] eq 'sort') {
    DistBuild::Rows::answer($_) for sort { compare($questions[$a][1], $questions[$b][1]) || $a <=> $b } 0 .. $#questions;
    exit;
}

my %read;
for my $question (@questions) {
    my ($range, $version, $module, $file) = @$question;
    ($version) = @{ $read{$file} ||= [ version_in($module, $file) ] } if $file;
    DistBuild::Rows::answer(in_range($version, $range), $version);
}
