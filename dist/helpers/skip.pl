# Questions: "pattern", line, regex; "default"; then "file", path. Answers: "invalid", line, message; and for each
# file that is skipped "skipped", path, and the line of a pattern when only an unescaped dot makes it match.
use strict;
use warnings;
use DistBuild::Rows;

my ($default, @patterns);

sub add_pattern {
    my ($line, $text) = @_;
    no warnings;
    my $regex = eval { qr/$text/ } or return DistBuild::Rows::answer('invalid', $line, $@);

    # A dot with a quantifier is meant as a wildcard; one before a letter is most likely meant as itself.
    (my $literal = $text) =~ s/(\\.|\[[^\]]*\])|\.(?=[\w(])/defined $1 ? $1 : '\\.'/ge;
    push @patterns, { line => $line, regex => $regex, literal => eval { qr/$literal/ } || $regex };
}

sub default_skip {
    require ExtUtils::Manifest;
    no warnings 'once';
    my $reader = ExtUtils::Manifest->can('maniskip') || ExtUtils::Manifest->can('_maniskip');
    local $ExtUtils::Manifest::MANIFEST = 'no such file';
    return $reader->();
}

for my $question (DistBuild::Rows::questions()) {
    my ($kind, @fields) = @$question;
    if    ($kind eq 'pattern') { add_pattern(@fields) }
    elsif ($kind eq 'default') { $default = default_skip() }
    else {
        my ($file) = @fields;
        my @matching = grep { $file =~ $_->{regex} } @patterns;
        my $meant = ($default && $default->($file)) || grep { $file =~ $_->{literal} } @matching;
        DistBuild::Rows::answer('skipped', $file, $meant ? '' : $matching[0]{line}) if $meant || @matching;
    }
}
