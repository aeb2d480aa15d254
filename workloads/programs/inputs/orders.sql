-- Fills, indexes, joins, rewrites and prunes a table of as many rows as the table `size` says.
CREATE TABLE orders(id INTEGER PRIMARY KEY, customer TEXT, note TEXT, price INTEGER);
WITH RECURSIVE counter(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM counter, size WHERE n < wanted)
INSERT INTO orders
SELECT n, 'customer ' || (n * 7919 % 2003), hex(zeroblob(n % 60)) || n, n * 31 % 500 FROM counter;
CREATE INDEX by_customer ON orders(customer, price);

UPDATE orders SET note = replace(note, '0000', 'ab') || upper(customer) WHERE id % 3 = 0;
DELETE FROM orders WHERE id % 7 = 0;

SELECT customer, count(DISTINCT price), length(group_concat(note)) FROM orders
GROUP BY customer ORDER BY customer;
SELECT count(*), sum(length(a.note || b.note))
FROM orders a JOIN orders b ON b.id = a.id + a.price
WHERE (SELECT count(DISTINCT column1) FROM (VALUES (a.price % 3), (b.price % 3))) = 1 AND a.id % 5 = 0;
