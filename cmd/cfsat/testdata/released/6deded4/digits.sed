# A formula's probabilities are rounded, in an order that may change, so only their first digits are compared.
s/\(\.0*[0-9]\{9\}\)[0-9]*/\1/g
