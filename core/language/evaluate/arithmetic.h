/* Arithmetic that keeps what the user typed. Exact proofs take each double as its shortest decimal,
 * so 0.1 + 0.2 must be 0.3. Where the operands and the work fit in 15 digits, these give the double
 * nearest to the decimal result; elsewhere, the ordinary one. */
#ifndef LANGUAGE_EVALUATE_ARITHMETIC_H
#define LANGUAGE_EVALUATE_ARITHMETIC_H

double decimal_sum(double first, double second);
double decimal_product(double first, double second);
double decimal_quotient(double dividend, double divisor);
double decimal_power(double base, double exponent);

#endif
