# Question: the text of a cpanfile. Answers: "prereq", phase, relation, module, range, feature, line, options...;
# "feature", name; or "error", message. A cpanfile is Perl, and Module::CPANfile is not core.
use strict;
use warnings;
use DistBuild::Rows;

sub evaluate { no strict; no warnings; eval "package DistBuild::Cpanfile;\n#line 1 cpanfile\n$_[0]" }

our ($PHASE, $FEATURE) = ('runtime', '');

sub declare {
    my ($phase, $relation, $module, @rest) = @_;
    my $range = @rest % 2 ? shift @rest : 0;
    $range = sprintf 'v%vd', $range if defined $range && $range =~ /[\x00-\x08\x0e-\x1f]/;    # a bare v1.2.3
    DistBuild::Rows::answer('prereq', $phase, $relation, $module, $range || 0, $FEATURE, (caller 1)[2], @rest);
}

package DistBuild::Cpanfile;

sub requires           { main::declare($PHASE,      'requires',   @_) }
sub recommends         { main::declare($PHASE,      'recommends', @_) }
sub suggests           { main::declare($PHASE,      'suggests',   @_) }
sub configure_requires { main::declare('configure', 'requires',   @_) }
sub build_requires     { main::declare('build',     'requires',   @_) }
sub test_requires      { main::declare('test',      'requires',   @_) }
sub author_requires    { main::declare('develop',   'requires',   @_) }
sub conflicts          { }
sub mirror             { }
sub osname             { }
sub on                 { local $PHASE = $_[0]; $_[1]->() }

sub feature {
    local $FEATURE = $_[0];
    DistBuild::Rows::answer('feature', $FEATURE);
    $_[-1]->();
}

package main;

my ($question) = DistBuild::Rows::questions();
evaluate(join '', @$question);
DistBuild::Rows::answer('error', $@) if $@;
