/** Internal: which of a table's columns a model is made of, and how their values become numbers. */
package localgp.internal.variable;
