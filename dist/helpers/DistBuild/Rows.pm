package DistBuild::Rows;

# How the helpers talk to dist-build. JSON::PP is not core before Perl 5.14, so a row is a line, its fields are
# split by tabs, and %XX escapes a byte. Answers start with "row", which sets them apart from stray output.

use strict;
use warnings;

sub format_row {
    my @fields = map { defined $_ ? "$_" : '' } @_;
    for (@fields) {
        utf8::encode($_) if utf8::is_utf8($_);
        s/([%\t\r\n])/sprintf '%%%02x', ord $1/ge;
    }
    return join("\t", @fields) . "\n";
}

sub parse_row {
    my @fields = split /\t/, $_[0], -1;
    s/%([0-9a-f]{2})/chr hex $1/ge for @fields;
    return @fields;
}

sub questions {
    binmode STDIN;
    chomp(my @lines = <STDIN>);
    return map { [ parse_row($_) ] } @lines;
}

sub answer {
    local ($\, $,);
    binmode STDOUT;
    print STDOUT "\n", format_row('row', @_);
}

1;
