/** Internal: joint simulation, from seeded prior fields that any executor can evaluate anywhere. */
package localgp.internal.draw;
