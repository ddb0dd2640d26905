/** Internal: the folder in which a fitted model is saved. */
package localgp.internal.store;
