#!/usr/bin/perl
# Adds a member to the choir, and lists everyone from the same town.
use strict;
use warnings;
use DBI;

my ($surname, $town) = @ARGV;
my $dbh = DBI->connect('dbi:SQLite:dbname=choir.db', '', '', { RaiseError => 1, PrintError => 0 });

my $table = 'member';
my $insert = qq(INSERT INTO $table VALUES (?, ?));
$dbh->do($insert, undef, $surname, $town);

my $neighbours = $dbh->prepare(<<~'SQL');
    SELECT id, surname FROM member
    WHERE town = ?
    ORDER BY surname
    SQL
$neighbours->execute($town);
while (my $row = $neighbours->fetchrow_hashref) {
    print "$row->{id} $row->{surname}\n";
}
