# Arguments: a umask, a user id (either may be empty), and a command to run with them.
use strict;
use warnings;

my ($mask, $user, @command) = @ARGV;
umask $mask if length $mask;
if (length $user) {
    ($), $() = ("$user $user", $user);
    ($<, $>) = ($user, $user);
    die "Cannot become user $user: $!\n" if $< != $user || $> != $user;
}
exec { $command[0] } @command or die "Cannot run $command[0]: $!\n";
