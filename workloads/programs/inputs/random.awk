# Random numbers and words that are the same under every awk: the Park-Miller generator, whose
# products a double holds exactly.

function below(bound) {
    state = (state ? state : 1) * 48271 % 2147483647
    return state % bound
}

# One of a few thousand made-up words, short and common ones more often than long and rare ones.
function word(    rank, rest) {
    rank = below(1 + below(6000))
    if (!(rank in spelling)) {
        rest = rank
        do {
            spelling[rank] = spelling[rank] substr("kalominetusaribedofuzeph", rest % 12 * 2 + 1, 2)
            rest = int(rest / 12)
        } while (rest)
    }
    return spelling[rank]
}

function words(count,    text) {
    for (text = word(); count > 1; count--)
        text = text " " word()
    return text
}
