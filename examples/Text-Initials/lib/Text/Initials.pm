package Text::Initials;

use strict;
use warnings;
use Exporter 'import';

our $VERSION   = '1.00';
our @EXPORT_OK = ('initials');

sub initials {
    my ($phrase) = @_;
    return uc join '', $phrase =~ /\b(\w)/g;
}

1;
