# Answers with the configuration of this Perl, and with its own @INC.
use strict;
use warnings;
use Config;
use DistBuild::Rows;

DistBuild::Rows::answer('config', $_, $Config{$_}) for qw(
    version archname osname make cc dlext archlibexp privlibexp
    useithreads usemultiplicity uselongdouble usequadmath ivsize nvsize ptrsize useshrplib ccflags
    scriptdirexp sitescriptexp vendorscriptexp
    installscript installsitescript installvendorscript installbin installsitebin installvendorbin
);
DistBuild::Rows::answer('config', 'executable', $^X);

my $added = defined $ENV{PERL5LIB} ? $ENV{PERL5LIB} : $ENV{PERLLIB};
my @added = grep { length } split /\Q$Config{path_sep}/, defined $added ? $added : '';
my %is_added = map { ($_ => 1, "$_/$Config{archname}" => 1) } map { ($_, "$_/$Config{version}") } @added;
delete @is_added{ grep { defined } @Config{qw(archlibexp privlibexp)} };
DistBuild::Rows::answer('inc', $_) for grep { !ref && $_ ne '.' && !$is_added{$_} } @INC[ 1 .. $#INC ];
