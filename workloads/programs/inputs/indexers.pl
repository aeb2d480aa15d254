# Two threads each build and drop indexes of made-up words, and send a digest of each to the main
# thread. Every thread has an interpreter of its own, so they meet only in malloc and in the queue.
use strict;
use warnings;
use threads;
use Thread::Queue;

my ($rounds, $workers) = ($ARGV[0], $ARGV[1] // 2);
my $digests = Thread::Queue->new;

sub index_words {
    my ($state) = @_;
    for my $round (1 .. $rounds) {
        my %places;
        for my $place (1 .. 200) {
            $state = ($state * 75 + 74) % 65537;
            push @{ $places{ 'w' . $state % 150 } }, [ $place, 'x' x ($state % 200) ];
        }
        $digests->enqueue(join ' ', map { $_ . ':' . @{ $places{$_} } } keys %places);
    }
    $digests->enqueue('');
}

my @threads = map { threads->create(\&index_words, $_) } 1 .. $workers;
my ($running, $letters) = ($workers, 0);
while ($running) {
    my $digest = $digests->dequeue;
    $running-- if $digest eq '';
    $letters += unpack '%32C*', $digest;
}
$_->join for @threads;
print "$letters\n";
