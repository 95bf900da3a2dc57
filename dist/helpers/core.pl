# Question: "history", module. Answer: 1 or 0 for "core in this Perl", the first Perl that had it, the first that lost it.
# Question: "version", module, a Perl, a version. Answer: 1 or 0 for "that Perl is known to have the module", its version
# there, 1 or 0 for "that is enough", and the first stable Perl with enough.
use strict;
use warnings;
no warnings 'once';
use Config;
use DistBuild::Rows;

my $listed = eval { require Module::CoreList } && $Module::CoreList::version{ $] + 0 };

sub history {
    my ($module) = @_;
    (my $file = "$module.pm") =~ s{::}{/}g;
    my $is_core = ($listed && exists $listed->{$module}) || grep { -f "$_/$file" } @Config{qw(privlibexp archlibexp)};
    my $first   = $listed ? Module::CoreList->first_release($module) : undef;
    my $removed = $first && Module::CoreList->can('removed_from') ? Module::CoreList->removed_from($module) : undef;
    return $is_core ? 1 : 0, $first, $removed;
}

sub is_enough {
    my ($version, $wanted) = @_;
    no warnings;
    tr/_//d for $version, $wanted;
    my $order = eval { require version; version->new($version || 0) <=> version->new($wanted) };
    return (defined $order ? $order : $version <=> $wanted) >= 0;
}

sub version_in {
    my ($module, $perl, $wanted) = @_;
    my @stable = sort { $a <=> $b } grep { $_ >= $perl && /^5\.\d\d[02468]|^5\.\d\d$/ } keys %Module::CoreList::version;
    my $modules = @stable && $stable[0] - $perl < 0.001 && $Module::CoreList::version{ $stable[0] };
    return 0 unless $modules && exists $modules->{$module};
    my $since;
    for my $release (@stable) {
        next unless is_enough($Module::CoreList::version{$release}{$module} || 0, $wanted);
        $since = $release;
        last;
    }
    return 1, $modules->{$module}, defined $since && $since == $stable[0] ? 1 : 0, $since;
}

for my $question (DistBuild::Rows::questions()) {
    my ($kind, @fields) = @$question;
    DistBuild::Rows::answer($kind eq 'history' ? history(@fields) : version_in(@fields));
}
