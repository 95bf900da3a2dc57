# Question: a META file. Answer, for each way that it breaks the specification: the file, and the validator's complaint.
use strict;
use warnings;
use DistBuild::Rows;

my @files = map { $_->[0] } DistBuild::Rows::questions();
exit 0 unless eval { require CPAN::Meta::Validator; require Parse::CPAN::Meta };    # Not core before Perl 5.14.

$SIG{__WARN__} = sub { };
for my $file (@files) {
    my $data = eval { Parse::CPAN::Meta->load_file($file) };
    if (ref $data ne 'HASH') {
        DistBuild::Rows::answer($file, $@) if $@;
        next;
    }
    my $validator = CPAN::Meta::Validator->new($data);
    next if eval { $validator->is_valid };
    DistBuild::Rows::answer($file, $_) for sort $validator->errors;
}
