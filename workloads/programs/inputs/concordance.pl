# For each pair of neighbouring words, the lines that hold it; then the commonest pairs.
use strict;
use warnings;

my %lines_of;
while (my $line = <>) {
    my @words = split ' ', $line;
    push @{ $lines_of{ $words[ $_ - 1 ] }{ $words[$_] } }, "$.:$_" for 1 .. $#words;
}

my @pairs;
for my $first (keys %lines_of) {
    my $followers = delete $lines_of{$first};
    push @pairs, map { [ "$first $_", @{ $followers->{$_} } ] } keys %$followers;
}
print "@$_\n" for sort { @$b <=> @$a or $a->[0] cmp $b->[0] } @pairs;
