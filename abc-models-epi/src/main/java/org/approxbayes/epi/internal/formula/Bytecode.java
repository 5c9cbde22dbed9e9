package org.approxbayes.epi.internal.formula;

import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Compiles formulas to straight code, which the JVM then optimises like any other. The class is freed with its routine. */
public final class Bytecode {
    /** The JVM only interprets a method of over 8,000 bytes, and a term takes at most 20. */
    private static final int TERMS_PER_METHOD = 300;

    private static final String NAME = Type.getInternalName(Routine.class) + "Compiled";
    private static final String PARENT = Type.getInternalName(Object.class);
    private static final String TAKES_SLOTS = "([D)V";

    private Bytecode() {}

    /** Computes those sources of the outputs whose dependencies pass a test. Their own operands must be in place by then. */
    public static Routine compile(Graph graph, int[] outputs, IntPredicate depends) {
        int[] slots = graph.sources(outputs)
                .filter(slot -> graph.term(slot).left() >= 0 && depends.test(graph.depends(slot)))
                .toArray();
        ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        type.visit(
                Opcodes.V17, Opcodes.ACC_FINAL, NAME, null, PARENT, new String[] {Type.getInternalName(Routine.class)});
        MethodVisitor constructor = type.visitMethod(0, "<init>", "()V", null, null);
        constructor.visitVarInsn(Opcodes.ALOAD, 0);
        constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, PARENT, "<init>", "()V", false);
        end(constructor);
        MethodVisitor run = type.visitMethod(Opcodes.ACC_PUBLIC, "run", TAKES_SLOTS, null, null);
        for (int from = 0; from < slots.length; from += TERMS_PER_METHOD) {
            MethodVisitor part = type.visitMethod(Opcodes.ACC_STATIC, "from" + from, TAKES_SLOTS, null, null);
            Arrays.stream(slots, from, Math.min(slots.length, from + TERMS_PER_METHOD))
                    .forEach(slot -> assign(part, slot, graph.term(slot)));
            end(part);
            run.visitVarInsn(Opcodes.ALOAD, 1);
            run.visitMethodInsn(Opcodes.INVOKESTATIC, NAME, "from" + from, TAKES_SLOTS, false);
        }
        end(run);
        try {
            return (Routine) MethodHandles.lookup()
                    .defineHiddenClass(type.toByteArray(), true)
                    .lookupClass()
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("compiled formulas could not be loaded", e);
        }
    }

    private static void assign(MethodVisitor code, int slot, Graph.Term term) {
        address(code, slot);
        IntStream.of(term.left(), term.right()).filter(operand -> operand >= 0).forEach(operand -> {
            address(code, operand);
            code.visitInsn(Opcodes.DALOAD);
        });
        switch (term.op()) {
            case ADD -> code.visitInsn(Opcodes.DADD);
            case SUBTRACT -> code.visitInsn(Opcodes.DSUB);
            case MULTIPLY -> code.visitInsn(Opcodes.DMUL);
            case DIVIDE -> code.visitInsn(Opcodes.DDIV);
            default ->
                code.visitMethodInsn(
                        Opcodes.INVOKESTATIC,
                        Type.getInternalName(Op.class),
                        term.op().name().toLowerCase(Locale.ROOT),
                        term.right() < 0 ? "(D)D" : "(DD)D",
                        false);
        }
        code.visitInsn(Opcodes.DASTORE);
    }

    private static void address(MethodVisitor code, int slot) {
        code.visitVarInsn(Opcodes.ALOAD, 0);
        if (slot <= Short.MAX_VALUE) {
            code.visitIntInsn(Opcodes.SIPUSH, slot);
        } else {
            code.visitLdcInsn(slot);
        }
    }

    private static void end(MethodVisitor method) {
        method.visitInsn(Opcodes.RETURN);
        method.visitMaxs(0, 0);
    }
}
