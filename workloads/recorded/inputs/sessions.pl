# Reads a web server's log: splits visits at idle gaps, ranks pages and search terms, and reports.
my (%open, %hits, %terms, %next_page, @reports);

sub close_visit {
    my ($visit) = @_;
    my @pages = map { $_->{page} } @{ $visit->{requests} };
    $next_page{ $pages[$_ - 1] }{ $pages[$_] }++ for 1 .. $#pages;
    push @reports, sprintf "%-12s %8d bytes: %s\n", $visit->{who}, $visit->{bytes}, join ' > ', @pages;
}

my $log = do { local $/; <> };
my @lines = split /^/, $log;
while (defined(my $line = shift @lines)) {
    my ($time, $who, $method, $url, $status, $bytes) =
        $line =~ /^(\d+) (\S+) (\w+) "([^"]*)" (\d+) (\d+)$/ or die "bad line: $line";
    my ($page, $query) = split /\?q=/, $url;
    $terms{ lc $_ }++ for split /\+/, $query // '';
    my ($section) = $page =~ m{^/(\w{1,4})};
    $hits{$section}{$status}++;

    close_visit(delete $open{$who}) if $open{$who} && $time - $open{$who}{last} > 120;
    my $visit = $open{$who} //= { who => $who };
    $visit->{last} = $time;
    $visit->{bytes} += $bytes;
    push @{ $visit->{requests} }, { page => "/$section", method => $method, line => $line };
    next if $time % 50;
    close_visit(delete $open{$_}) for grep { $time - $open{$_}{last} > 120 } sort keys %open;
}
close_visit($open{$_}) for sort keys %open;

my $report = join '', sort { length $b <=> length $a or $a cmp $b } @reports;
for my $section (sort keys %hits) {
    my $row = $hits{$section};
    $report .= "$section: " . join(', ', map { "$_ x $row->{$_}" } sort keys %$row) . "\n";
}
for my $page (sort keys %next_page) {
    my $to = $next_page{$page};
    my ($likely) = sort { $to->{$b} <=> $to->{$a} or $a cmp $b } keys %$to;
    $report .= "after $page comes $likely\n";
}
$report .= "$terms{$_} $_\n" for sort { $terms{$b} <=> $terms{$a} or $a cmp $b } keys %terms;
$report =~ s/(\d)(?=(?:\d{3})+ bytes)/$1,/g;
# A summary for mail, quoting the whole log.
my $mail = join "\n", $report, $log;
print pack "u", $mail;
