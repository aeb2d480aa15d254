/* Something for a C compiler to do: a calculator with variables, by recursive descent. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

struct parser {
    const char *at;
    double variables[26];
    int errors;
};

static double sum(struct parser *parser);

static int accept(struct parser *parser, char wanted)
{
    while (isspace((unsigned char)*parser->at))
        parser->at++;
    return *parser->at == wanted && parser->at++;
}

static double atom(struct parser *parser)
{
    if (accept(parser, '-'))
        return -atom(parser);
    if (accept(parser, '(')) {
        double inner = sum(parser);
        parser->errors += !accept(parser, ')');
        return inner;
    }
    if (*parser->at >= 'a' && *parser->at <= 'z') {
        double *variable = &parser->variables[*parser->at++ - 'a'];
        return accept(parser, '=') ? *variable = sum(parser) : *variable;
    }
    char *end;
    double number = strtod(parser->at, &end);
    parser->errors += end == parser->at;
    parser->at = end;
    return number;
}

static double product(struct parser *parser)
{
    for (double value = atom(parser);;) {
        if (accept(parser, '*'))
            value *= atom(parser);
        else if (accept(parser, '/'))
            value /= atom(parser);
        else
            return value;
    }
}

static double sum(struct parser *parser)
{
    for (double value = product(parser);;) {
        if (accept(parser, '+'))
            value += product(parser);
        else if (accept(parser, '-'))
            value -= product(parser);
        else
            return value;
    }
}

int main(void)
{
    struct parser parser = {0};
    for (char line[256]; fgets(line, sizeof line, stdin);) {
        parser.at = line;
        printf("%g\n", sum(&parser));
    }
    return parser.errors != 0;
}
