# Question: a compiled module's shared object. Answer, for each that does not load: its path, and why.
use strict;
use warnings;
use DynaLoader;
use DistBuild::Rows;

for my $question (DistBuild::Rows::questions()) {
    my ($object) = @$question;
    DynaLoader::dl_load_file($object, 0) or DistBuild::Rows::answer($object, DynaLoader::dl_error());
}
