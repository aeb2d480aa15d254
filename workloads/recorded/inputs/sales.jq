# Streams orders into totals for each customer, then ranks the customers and exports them.
def cents: [.items[] | .quantity * .cents] | add;

reduce inputs as $order ({};
  .[$order.customer] |= {
    cents: (.cents + ($order | cents)),
    months: (.months + [$order.date[:7]] | unique),
    best: ([.best // empty, $order.items[]] | max_by(.cents)),
    history: (.history + ($order | tojson) + "\n")
  })
| to_entries
| sort_by(-.value.cents)
| (.[] | [.key, .value.cents, (.value.months | join(" ")), .value.best.product] | @csv),
  (map(.value.history) | add | @base64),
  (group_by(.value.months | length) | map({months: (.[0].value.months | length), who: map(.key)}))
