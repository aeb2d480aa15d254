-- A shop's database: load JSON orders, normalise and index them, search, report, amend, tidy up.
create table raw(line text);
.mode ascii
.separator "\t" "\n"
.import orders.json raw
.mode list

create table orders(id integer primary key, day text, customer text, note text);
create table items(order_id references orders, product text, quantity int, cents int);
create table audit(order_id, old_cents, new_cents);
create trigger repriced after update of cents on items begin
    insert into audit values (new.order_id, old.cents, new.cents);
end;

begin;
insert into orders
    select line ->> 'id', line ->> 'date', line ->> 'customer', line ->> 'note' from raw;
insert into items
    select line ->> 'id', value ->> 'product', value ->> 'quantity', value ->> 'cents'
    from raw, json_each(line, '$.items');
commit;
create index items_by_order on items(order_id);
create index items_by_product on items(product, cents);
create index orders_by_customer on orders(customer, day);
analyze;

create view totals as
    select id, day, customer, sum(quantity * cents) as cents
    from orders join items on order_id = id group by id;
select customer, count(*), sum(cents) from totals group by 1 order by 3 desc limit 20;
select substr(day, 1, 7), sum(cents), sum(sum(cents)) over (order by substr(day, 1, 7))
    from totals group by 1;
select a.product, b.product, count(*) from items a join items b using (order_id)
    where a.product < b.product group by 1, 2 order by 3 desc limit 20;
select customer, group_concat(distinct product) from orders join items on order_id = id group by 1;

create virtual table notes using fts5(note);
insert into notes(rowid, note) select id, note from orders where id % 3 = 0;
select rowid, snippet(notes, 0, '[', ']', '...', 8) from notes
    where notes match 'ka* NOT dor' order by rank limit 10;

begin;
update items set cents = cents * 11 / 10 where product like 'ri%';
savepoint purge;
delete from orders where day < '2020-04';
rollback to purge;
update orders set note = upper(note) || ' (late)' where id % 7 = 0;
commit;
select json_group_array(json_object('order', order_id, 'rise', new_cents - old_cents)) from audit;
drop table raw;
vacuum;
