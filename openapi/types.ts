// Written by `npm run openapi`.
export interface paths {
    "/v1/solve": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Solve a linear system */
        post: operations["solve"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/control": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Solve an optimal control problem */
        post: operations["control"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/analyze": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Say what a matrix is, and what would be chosen for it */
        post: operations["analyze"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/matrices": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List stored matrices, newest first */
        get: operations["listMatrices"];
        put?: never;
        /**
         * Store a matrix, vector or mesh
         * @description The format is told from the content, and the same content gives the same id.
         */
        post: operations["storeMatrix"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/matrices/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Describe a stored matrix */
        get: operations["getMatrix"];
        put?: never;
        post?: never;
        /** Delete a stored matrix */
        delete: operations["deleteMatrix"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/jobs": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List jobs, newest first */
        get: operations["listJobs"];
        put?: never;
        post?: never;
        /** Delete all jobs that pass a filter, and cancel them if need be */
        delete: operations["deleteJobs"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/jobs/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Get a job and its result */
        get: operations["getJob"];
        put?: never;
        post?: never;
        /** Cancel a job if need be, and delete it */
        delete: operations["deleteJob"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/jobs/{id}/request": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Get the request of a job, as it was understood */
        get: operations["getJobRequest"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/jobs/{id}/cancel": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Cancel a job, and keep its best iterate */
        post: operations["cancelJob"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/jobs/{id}/events": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Follow a job, from its start or from Last-Event-ID */
        get: operations["getJobEvents"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/jobs/{id}/arrays/{name}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Download an array of a result */
        get: operations["getJobArray"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/methods": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the methods, preconditioners and stopping rules, and the problem types and methods of control */
        get: operations["listMethods"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/gallery": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the model problems */
        get: operations["listGallery"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/healthz": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Whether the process is alive */
        get: operations["getHealth"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/readyz": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Whether it can take jobs */
        get: operations["getReadiness"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/metrics": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Prometheus metrics */
        get: operations["getMetrics"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
}
export type webhooks = Record<string, never>;
export interface components {
    schemas: {
        /** @description A positive definite likeness of |A|^-1, for minres and psdi on symmetric indefinite matrices. As a multigrid cycle it solves shifted elliptic problems in a number of steps that does not grow with the size. */
        AbsoluteValuePreconditioner: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "absolute-value";
            /**
             * @description `exact` is |A|^-1 and `ldl` takes |D| in A = U D U’, both dense. `geometric` and `algebraic` are V-cycles. Chosen from the other options and the matrix if absent.
             * @enum {string}
             */
            form?: "exact" | "ldl" | "diagonal" | "block-diagonal" | "geometric" | "algebraic";
            /** @description For a cycle: the definite matrix L that it smooths with, such as A without its shift. By default A with its diagonal raised until no row adds up to less than zero. */
            companion?: components["schemas"]["Matrix"];
            /** @description For a cycle: says that A is L - shift mass. Without a companion, L follows from that. */
            shift?: number;
            /** @description Goes with shift. The identity by default. */
            mass?: components["schemas"]["Matrix"];
            /** @description For `geometric`: the interior points along each side, x fastest. A gallery problem knows its own. */
            grid?: number[];
            /** @description For `geometric`: discretises each level afresh instead of taking P’ L P. By default wherever it can: for a constant stencil on a grid that halves evenly. */
            rediscretise?: boolean;
            /**
             * @description Smoothed aggregation is the quicker, and suits systems; classical coarsening is the more robust for rough coefficients and convection. Chosen from the matrix if absent.
             * @enum {string}
             */
            coarsening?: "aggregation" | "classical";
            /** @description A coupling is strong if it is at least this share of the strongest in its row. */
            strength?: number;
            /**
             * @description For classical coarsening: from coarse points two steps away (the default), or one.
             * @enum {string}
             */
            interpolation?: "extended" | "direct";
            /** @description For `block-diagonal`: the rows in a block. For aggregation: the unknowns of each node. */
            blockSize?: number;
            /** @description For aggregation: vectors that the matrix nearly annihilates, such as rigid-body modes. By default, one constant for each unknown of a node. */
            nearNullspace?: components["schemas"]["Vectors"];
            /** @description Your own, finest first, each fine x coarse. Coarsening goes on below them down to coarsestSize. */
            prolongators?: components["schemas"]["Matrix"][];
            /** @description Coarsening stops at this number of unknowns or fewer. By default it stops where there are still 20 for each negative eigenvalue. */
            coarsestSize?: number;
            /**
             * @description The maximum number of levels.
             * @default 25
             */
            maxLevels: number;
            /**
             * @description The solve on the coarsest level: |A|^-1, or for comparison |D| of its factors, or L^-1.
             * @default absolute
             * @enum {string}
             */
            coarsest: "absolute" | "ldl" | "companion";
            /** @description Smoothing steps before, and again after, each coarse correction: 1 by default. */
            sweeps?: number;
            /**
             * @description For a cycle: jacobi by default.
             * @enum {string}
             */
            smoother?: "jacobi" | "chebyshev";
            /** @description For jacobi: the weight. By default 1.6 over the spectral radius on each level. */
            omega?: number;
            /** @description Raises each |eigenvalue| to this share of the largest. By default a cycle raises them to a thousandth of the most negative one, since its coarsest level may be singular when A is not. */
            floor?: number;
            /** @description For `block-diagonal`: each block’s rows, instead of blockSize. */
            sizes?: number[];
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["Matrix"];
        };
        /** @description A positive definite likeness of |A|^-1, for minres and psdi on symmetric indefinite matrices. As a multigrid cycle it solves shifted elliptic problems in a number of steps that does not grow with the size. */
        AbsoluteValuePreconditionerInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "absolute-value";
            /**
             * @description `exact` is |A|^-1 and `ldl` takes |D| in A = U D U’, both dense. `geometric` and `algebraic` are V-cycles. Chosen from the other options and the matrix if absent.
             * @enum {string}
             */
            form?: "exact" | "ldl" | "diagonal" | "block-diagonal" | "geometric" | "algebraic";
            /** @description For a cycle: the definite matrix L that it smooths with, such as A without its shift. By default A with its diagonal raised until no row adds up to less than zero. */
            companion?: components["schemas"]["MatrixInput"];
            /** @description For a cycle: says that A is L - shift mass. Without a companion, L follows from that. */
            shift?: number;
            /** @description Goes with shift. The identity by default. */
            mass?: components["schemas"]["MatrixInput"];
            /** @description For `geometric`: the interior points along each side, x fastest. A gallery problem knows its own. */
            grid?: number[];
            /** @description For `geometric`: discretises each level afresh instead of taking P’ L P. By default wherever it can: for a constant stencil on a grid that halves evenly. */
            rediscretise?: boolean;
            /**
             * @description Smoothed aggregation is the quicker, and suits systems; classical coarsening is the more robust for rough coefficients and convection. Chosen from the matrix if absent.
             * @enum {string}
             */
            coarsening?: "aggregation" | "classical";
            /** @description A coupling is strong if it is at least this share of the strongest in its row. */
            strength?: number;
            /**
             * @description For classical coarsening: from coarse points two steps away (the default), or one.
             * @enum {string}
             */
            interpolation?: "extended" | "direct";
            /** @description For `block-diagonal`: the rows in a block. For aggregation: the unknowns of each node. */
            blockSize?: number;
            /** @description For aggregation: vectors that the matrix nearly annihilates, such as rigid-body modes. By default, one constant for each unknown of a node. */
            nearNullspace?: components["schemas"]["VectorsInput"];
            /** @description Your own, finest first, each fine x coarse. Coarsening goes on below them down to coarsestSize. */
            prolongators?: components["schemas"]["MatrixInput"][];
            /** @description Coarsening stops at this number of unknowns or fewer. By default it stops where there are still 20 for each negative eigenvalue. */
            coarsestSize?: number;
            /**
             * @description The maximum number of levels.
             * @default 25
             */
            maxLevels?: number;
            /**
             * @description The solve on the coarsest level: |A|^-1, or for comparison |D| of its factors, or L^-1.
             * @default absolute
             * @enum {string}
             */
            coarsest?: "absolute" | "ldl" | "companion";
            /** @description Smoothing steps before, and again after, each coarse correction: 1 by default. */
            sweeps?: number;
            /**
             * @description For a cycle: jacobi by default.
             * @enum {string}
             */
            smoother?: "jacobi" | "chebyshev";
            /** @description For jacobi: the weight. By default 1.6 over the spectral radius on each level. */
            omega?: number;
            /** @description Raises each |eigenvalue| to this share of the largest. By default a cycle raises them to a thousandth of the most negative one, since its coarsest level may be singular when A is not. */
            floor?: number;
            /** @description For `block-diagonal`: each block’s rows, instead of blockSize. */
            sizes?: number[];
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["MatrixInput"];
        };
        /** @description For bounds on the control: a few all-at-once solves, each with a new guess of the nodes at a bound. */
        ActiveSetControlMethod: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "active-set";
            /**
             * @description By default minres.
             * @enum {string}
             */
            solver?: "minres" | "bramble-pasciak-cg";
            /** @description For bramble-pasciak-cg: the factor that brings the preconditioner of M below M. By default 0.9. */
            scaling?: number;
            /** @description Stands for the inverse of K, or of K plus a multiple of M. By default amg for a large diffusion problem, and else direct. */
            stiffnessPreconditioner?: components["schemas"]["NestedPreconditioner"];
            /** @description Takes the place of Chebyshev iteration on M, as direct does for exact solves. */
            massPreconditioner?: components["schemas"]["NestedPreconditioner"];
            /** @description On M. By default 10, or more if its spectrum is wide. */
            chebyshevSteps?: number;
            /** @description Bounds on the eigenvalues of diag(M)^-1 M. By default those of the element, or an estimate. */
            massSpectrum?: [
                number,
                number
            ];
            /** @description Of each solve; by default 1e-6. Further solves refine the last until the tolerance is met. */
            innerTolerance?: number;
            /**
             * @description By default a solve corrects the previous iterate, and innerTolerance is relative to its residual.
             * @enum {string}
             */
            innerStart?: "previous" | "zero";
            /**
             * @description The Schur approximation. stiffness is K M^-1 K', set up once and weak for a small cost; matching, the default, adds a multiple of M to K.
             * @enum {string}
             */
            schur?: "matching" | "stiffness";
            /** @description c in the test of u + c multiplier against the bounds. By default 1 / (controlCost M_ii), with safeguards against cycling. */
            multiplierWeight?: number;
        };
        /** @description For bounds on the control: a few all-at-once solves, each with a new guess of the nodes at a bound. */
        ActiveSetControlMethodInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "active-set";
            /**
             * @description By default minres.
             * @enum {string}
             */
            solver?: "minres" | "bramble-pasciak-cg";
            /** @description For bramble-pasciak-cg: the factor that brings the preconditioner of M below M. By default 0.9. */
            scaling?: number;
            /** @description Stands for the inverse of K, or of K plus a multiple of M. By default amg for a large diffusion problem, and else direct. */
            stiffnessPreconditioner?: components["schemas"]["NestedPreconditionerInput"];
            /** @description Takes the place of Chebyshev iteration on M, as direct does for exact solves. */
            massPreconditioner?: components["schemas"]["NestedPreconditionerInput"];
            /** @description On M. By default 10, or more if its spectrum is wide. */
            chebyshevSteps?: number;
            /** @description Bounds on the eigenvalues of diag(M)^-1 M. By default those of the element, or an estimate. */
            massSpectrum?: [
                number,
                number
            ];
            /** @description Of each solve; by default 1e-6. Further solves refine the last until the tolerance is met. */
            innerTolerance?: number;
            /**
             * @description By default a solve corrects the previous iterate, and innerTolerance is relative to its residual.
             * @enum {string}
             */
            innerStart?: "previous" | "zero";
            /**
             * @description The Schur approximation. stiffness is K M^-1 K', set up once and weak for a small cost; matching, the default, adds a multiple of M to K.
             * @enum {string}
             */
            schur?: "matching" | "stiffness";
            /** @description c in the test of u + c multiplier against the bounds. By default 1 / (controlCost M_ii), with safeguards against cycling. */
            multiplierWeight?: number;
        };
        /** @description -Laplace u - wind u_x = f by central differences, with 19 right-hand sides: a smooth source, and three linear boundary values on each face. */
        AdvectionCubeGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "advection-cube";
            parameters: {
                /**
                 * @description Interior grid points along each side; h = 1 / (n + 1).
                 * @default 8
                 */
                n: number;
                /**
                 * @description The factor on u_x.
                 * @default 10
                 */
                wind: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description -Laplace u - wind u_x = f by central differences, with 19 right-hand sides: a smooth source, and three linear boundary values on each face. */
        AdvectionCubeGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "advection-cube";
            parameters?: {
                /**
                 * @description Interior grid points along each side; h = 1 / (n + 1).
                 * @default 8
                 */
                n?: number;
                /**
                 * @description The factor on u_x.
                 * @default 10
                 */
                wind?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description -Laplace u + 10 u_x + 10 u_y - 10 u = 0 by central differences, with four right-hand sides: the bilinear boundary values that are 1 at one corner. */
        AdvectionSquareGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "advection-square";
            parameters: {
                /**
                 * @description Interior grid points along each side; h = 1 / (n + 1).
                 * @default 25
                 */
                n: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description -Laplace u + 10 u_x + 10 u_y - 10 u = 0 by central differences, with four right-hand sides: the bilinear boundary values that are 1 at one corner. */
        AdvectionSquareGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "advection-square";
            parameters?: {
                /**
                 * @description Interior grid points along each side; h = 1 / (n + 1).
                 * @default 25
                 */
                n?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description For a problem without constraints: one Krylov solve for state, control and adjoint, in a number of steps that does not grow with the mesh. */
        AllAtOnceControlMethod: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "all-at-once";
            /**
             * @description By default minres.
             * @enum {string}
             */
            solver?: "minres" | "bramble-pasciak-cg";
            /** @description For bramble-pasciak-cg: the factor that brings the preconditioner of M below M. By default 0.9. */
            scaling?: number;
            /** @description Stands for the inverse of K, or of K plus a multiple of M. By default amg for a large diffusion problem, and else direct. */
            stiffnessPreconditioner?: components["schemas"]["NestedPreconditioner"];
            /** @description Takes the place of Chebyshev iteration on M, as direct does for exact solves. */
            massPreconditioner?: components["schemas"]["NestedPreconditioner"];
            /** @description On M. By default 10, or more if its spectrum is wide. */
            chebyshevSteps?: number;
            /** @description Bounds on the eigenvalues of diag(M)^-1 M. By default those of the element, or an estimate. */
            massSpectrum?: [
                number,
                number
            ];
            /** @description Of each solve; by default 1e-6. Further solves refine the last until the tolerance is met. */
            innerTolerance?: number;
            /**
             * @description By default a solve corrects the previous iterate, and innerTolerance is relative to its residual.
             * @enum {string}
             */
            innerStart?: "previous" | "zero";
            /**
             * @description The Schur approximation. stiffness is K M^-1 K', set up once and weak for a small cost; matching, the default, adds a multiple of M to K.
             * @enum {string}
             */
            schur?: "matching" | "stiffness";
        };
        /** @description For a problem without constraints: one Krylov solve for state, control and adjoint, in a number of steps that does not grow with the mesh. */
        AllAtOnceControlMethodInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "all-at-once";
            /**
             * @description By default minres.
             * @enum {string}
             */
            solver?: "minres" | "bramble-pasciak-cg";
            /** @description For bramble-pasciak-cg: the factor that brings the preconditioner of M below M. By default 0.9. */
            scaling?: number;
            /** @description Stands for the inverse of K, or of K plus a multiple of M. By default amg for a large diffusion problem, and else direct. */
            stiffnessPreconditioner?: components["schemas"]["NestedPreconditionerInput"];
            /** @description Takes the place of Chebyshev iteration on M, as direct does for exact solves. */
            massPreconditioner?: components["schemas"]["NestedPreconditionerInput"];
            /** @description On M. By default 10, or more if its spectrum is wide. */
            chebyshevSteps?: number;
            /** @description Bounds on the eigenvalues of diag(M)^-1 M. By default those of the element, or an estimate. */
            massSpectrum?: [
                number,
                number
            ];
            /** @description Of each solve; by default 1e-6. Further solves refine the last until the tolerance is met. */
            innerTolerance?: number;
            /**
             * @description By default a solve corrects the previous iterate, and innerTolerance is relative to its residual.
             * @enum {string}
             */
            innerStart?: "previous" | "zero";
            /**
             * @description The Schur approximation. stiffness is K M^-1 K', set up once and weak for a small cost; matching, the default, adds a multiple of M to K.
             * @enum {string}
             */
            schur?: "matching" | "stiffness";
        };
        /** @description Algebraic multigrid: for diffusion, elasticity, convection-diffusion and graph Laplacians, in a number of steps that hardly grows with the size. Not for indefinite matrices. */
        AmgPreconditioner: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "amg";
            /**
             * @description Smoothed aggregation is the quicker, and suits systems; classical coarsening is the more robust for rough coefficients and convection. Chosen from the matrix if absent.
             * @enum {string}
             */
            coarsening?: "aggregation" | "classical";
            /** @description A coupling is strong if it is at least this share of the strongest in its row. */
            strength?: number;
            /**
             * @description For classical coarsening: from coarse points two steps away (the default), or one.
             * @enum {string}
             */
            interpolation?: "extended" | "direct";
            /** @description For aggregation: the unknowns of each node, numbered together. Read off the pattern if absent. */
            blockSize?: number;
            /** @description For aggregation: vectors that the matrix nearly annihilates, such as rigid-body modes. By default, one constant for each unknown of a node. */
            nearNullspace?: components["schemas"]["Vectors"];
            /** @description Your own, finest first, each fine x coarse. Coarsening goes on below them down to coarsestSize. */
            prolongators?: components["schemas"]["Matrix"][];
            /**
             * @description Coarsening stops at this number of unknowns or fewer.
             * @default 200
             */
            coarsestSize: number;
            /**
             * @description The maximum number of levels.
             * @default 25
             */
            maxLevels: number;
            /** @description For aggregation: if the matrix is a nearly symmetric 7-point stencil, its second level is made of unsmoothed boxes of 2 x 2 x 2 nodes. A few more steps, but a far cheaper set-up and cycle. */
            boxes?: boolean;
            /** @description Renumbers neighbours near one another inside the cycle. By default, if they lie far apart. */
            reorder?: boolean;
            /**
             * @description A W-cycle visits each coarser level twice.
             * @default v
             * @enum {string}
             */
            cycle: "v" | "w";
            /**
             * @description Cycles in one application.
             * @default 1
             */
            cycles: number;
            /**
             * @description By default chebyshev for a symmetric matrix, and gauss-seidel for any other.
             * @enum {string}
             */
            smoother?: "chebyshev" | "jacobi" | "gauss-seidel";
            /**
             * @description Smoothing steps before, and again after, each coarse correction.
             * @default 2
             */
            sweeps: number;
            /** @description For jacobi: the weight. By default 1.6 over the spectral radius on each level. */
            omega?: number;
            /** @description Replaces the exact solve on the coarsest level. */
            coarsest?: components["schemas"]["NestedPreconditioner"];
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["Matrix"];
        };
        /** @description Algebraic multigrid: for diffusion, elasticity, convection-diffusion and graph Laplacians, in a number of steps that hardly grows with the size. Not for indefinite matrices. */
        AmgPreconditionerInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "amg";
            /**
             * @description Smoothed aggregation is the quicker, and suits systems; classical coarsening is the more robust for rough coefficients and convection. Chosen from the matrix if absent.
             * @enum {string}
             */
            coarsening?: "aggregation" | "classical";
            /** @description A coupling is strong if it is at least this share of the strongest in its row. */
            strength?: number;
            /**
             * @description For classical coarsening: from coarse points two steps away (the default), or one.
             * @enum {string}
             */
            interpolation?: "extended" | "direct";
            /** @description For aggregation: the unknowns of each node, numbered together. Read off the pattern if absent. */
            blockSize?: number;
            /** @description For aggregation: vectors that the matrix nearly annihilates, such as rigid-body modes. By default, one constant for each unknown of a node. */
            nearNullspace?: components["schemas"]["VectorsInput"];
            /** @description Your own, finest first, each fine x coarse. Coarsening goes on below them down to coarsestSize. */
            prolongators?: components["schemas"]["MatrixInput"][];
            /**
             * @description Coarsening stops at this number of unknowns or fewer.
             * @default 200
             */
            coarsestSize?: number;
            /**
             * @description The maximum number of levels.
             * @default 25
             */
            maxLevels?: number;
            /** @description For aggregation: if the matrix is a nearly symmetric 7-point stencil, its second level is made of unsmoothed boxes of 2 x 2 x 2 nodes. A few more steps, but a far cheaper set-up and cycle. */
            boxes?: boolean;
            /** @description Renumbers neighbours near one another inside the cycle. By default, if they lie far apart. */
            reorder?: boolean;
            /**
             * @description A W-cycle visits each coarser level twice.
             * @default v
             * @enum {string}
             */
            cycle?: "v" | "w";
            /**
             * @description Cycles in one application.
             * @default 1
             */
            cycles?: number;
            /**
             * @description By default chebyshev for a symmetric matrix, and gauss-seidel for any other.
             * @enum {string}
             */
            smoother?: "chebyshev" | "jacobi" | "gauss-seidel";
            /**
             * @description Smoothing steps before, and again after, each coarse correction.
             * @default 2
             */
            sweeps?: number;
            /** @description For jacobi: the weight. By default 1.6 over the spectral radius on each level. */
            omega?: number;
            /** @description Replaces the exact solve on the coarsest level. */
            coarsest?: components["schemas"]["NestedPreconditionerInput"];
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["MatrixInput"];
        };
        AnalyzeJob: {
            id: string;
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            kind: "analyze";
            label?: string;
            state: components["schemas"]["JobState"];
            /** Format: date-time */
            createdAt: string;
            /** Format: date-time */
            startedAt?: string;
            /** Format: date-time */
            finishedAt?: string;
            /** @description That of its result. */
            status?: string;
            /** @description Its size: the rows of x or of the state, or those of its matrix. */
            unknowns?: number;
            /** @description The type of the method that ran. */
            method?: string;
            /** @description The type of the preconditioner that ran. */
            preconditioner?: string;
            /** @description The processor time of its last run, over all threads. */
            processorSeconds?: number;
            /** @description What /v1/jobs/{id}/arrays/{name} offers. */
            arrays?: string[];
            error?: components["schemas"]["Problem"];
            result?: components["schemas"]["AnalyzeResult"];
        };
        /** @description A part named by a JSON pointer, such as `/preconditioner/matrix`, is the file for a null at that place in `request`. */
        AnalyzePartsInput: {
            /** @description The rest of the request, as JSON. */
            request?: string;
            /** Format: binary */
            matrix?: string;
            /** @description How to read each file, by its part, where that is ambiguous. */
            files?: {
                [key: string]: {
                    /** @description Which array to take, of a file or archive that holds several. */
                    variable?: string;
                    /**
                     * @description Whether a text table holds the values row by row, or lines of row, column and value.
                     * @enum {string}
                     */
                    layout?: "dense" | "triplets";
                    /**
                     * @description Unless general: the file holds one triangle of such a matrix, which is mirrored.
                     * @enum {string}
                     */
                    symmetry?: "general" | "symmetric" | "hermitian" | "skew-symmetric";
                    /**
                     * @description The index of the first row and column in triplets.
                     * @enum {number}
                     */
                    base?: 0 | 1;
                    /** @description The rows of a matrix in triplets, if the last ones are empty. */
                    rows?: number;
                    /** @description The columns of a matrix in triplets, if the last ones are empty. */
                    cols?: number;
                    /**
                     * @description The decimal mark of a text file.
                     * @enum {string}
                     */
                    decimal?: "point" | "comma";
                    /** @description Lines to pass over at the top of a text table. */
                    skipRows?: number;
                };
            };
        };
        AnalyzeRequestInput: {
            /** @description Required, unless only intervals are analysed. */
            matrix?: components["schemas"]["MatrixInput"];
            /** @description Has the spectrum estimated with this preconditioner applied. */
            preconditioner?: components["schemas"]["PreconditionerInput"];
            /**
             * @description The products spent on estimating the spectrum.
             * @default 80
             */
            lanczosSteps?: number;
            /**
             * @description Asks for `pattern`, and gives its maximum number of cells a side.
             * @default 0
             */
            patternSize?: number;
            /** @description Asks for eigenvalue bounds under the diagonal form of `preconditioner`, which is saddle-point or absent. */
            saddlePoint?: components["schemas"]["SaddlePointOptionsInput"];
            /** @description Ends with the best iterate after this long. Waiting does not count. */
            timeLimitSeconds?: number;
            /** @description The most threads to use. By default, all cores that are free. */
            threads?: number;
            /** @description Whether the result carries its arrays. By default it does, up to 500000 values. */
            inline?: boolean;
            /** @description Your own name for the job. Jobs can be listed and deleted by it. */
            label?: string;
            /** @description With false, nothing of the job stays once it is answered. It must be waited for or streamed. */
            keep?: boolean;
        };
        AnalyzeResult: {
            shape?: [
                number,
                number
            ];
            nonzeros?: number;
            /** @enum {string} */
            field?: "real" | "complex";
            /**
             * @description To rounding.
             * @enum {string}
             */
            symmetry?: "symmetric" | "hermitian" | "complex-symmetric" | "nonsymmetric";
            /**
             * @description Of a symmetric or Hermitian matrix.
             * @enum {string}
             */
            definiteness?: "positive-definite" | "negative-definite" | "positive-semidefinite" | "negative-semidefinite" | "indefinite";
            definitenessIsEstimate?: boolean;
            /** @description If factorising was cheap. */
            inertia?: {
                positive: number;
                negative: number;
                zero: number;
            };
            likelySingular?: boolean;
            diagonal?: {
                positive: number;
                negative: number;
                zero: number;
                dominantRows: number;
            };
            /** @description The first and the last row of the longest run of zeros on the diagonal. */
            zeroDiagonalBlock?: [
                number,
                number
            ];
            emptyRows?: components["schemas"]["Rows"];
            emptyColumns?: components["schemas"]["Rows"];
            /** @description Rows with a diagonal entry alone. */
            dirichletRows?: {
                count: number;
                /** @description Up to ten of them, from 0. */
                first: number[];
                spoilSymmetry: boolean;
            };
            /** @description The least and the greatest of the rows’ largest entries, empty rows aside. */
            rowScales?: [
                number,
                number
            ];
            bandwidth?: number;
            /** @description What the method direct would take. Absent if it does not fit in memory. */
            factorisation?: {
                factorisation: string;
                ordering: string;
                nonzeros: number;
                flops: number;
                bytes: number;
                precision?: string;
            };
            spectrum?: {
                /** @constant */
                estimate: true;
                /** @enum {string} */
                of: "eigenvalues" | "singular-values";
                preconditioned: boolean;
                /** @description From within: the true range is at least as wide. */
                extent: [
                    number,
                    number
                ];
                /** @description The eigenvalues next to zero, if there are some of both signs. */
                gap?: [
                    number,
                    number
                ];
                /** @description A lower bound. */
                condition?: number;
            };
            /** @description What `auto` would try first. */
            choice?: components["schemas"]["Choice"];
            /** @description All this in words. */
            findings?: string[];
            /** @description The entries in each cell of a grid laid over the matrix. */
            pattern?: number[][];
            saddlePoint?: components["schemas"]["SaddlePointAnalysis"];
            warnings: string[];
            /** @description The most threads that it was lent. */
            threads: number;
            /** @description The most memory that its arrays took at once. */
            memoryBytes: number;
        };
        Attempt: {
            method: components["schemas"]["Method"];
            preconditioner: components["schemas"]["Preconditioner"];
            /** @description Why it was chosen. */
            reason: string;
            /** @description How it ended. */
            outcome: string;
            iterations: number;
            seconds: number;
        };
        /** @description Chooses from the problem type and the constraints present. The result says what ran. */
        AutoControlMethod: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "auto";
        };
        /** @description Chooses from the problem type and the constraints present. The result says what ran. */
        AutoControlMethodInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "auto";
        };
        /** @description Examines the matrix and chooses. The result says what ran. */
        AutoMethod: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "auto";
        };
        /** @description Examines the matrix and chooses. The result says what ran. */
        AutoMethodInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "auto";
        };
        /** @description Chosen to suit the matrix and the method. */
        AutoPreconditioner: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "auto";
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["Matrix"];
        };
        /** @description Chosen to suit the matrix and the method. */
        AutoPreconditionerInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "auto";
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["MatrixInput"];
        };
        /** @description sqrt(r' T r) / (||A|| ||x||) with the Lanczos estimate of ||A||, for minres. It depends on the scaling, and can be met while x is far off. */
        BackwardErrorRuleInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "backward-error";
            /**
             * @description Steps between checks, where the figure has to be recomputed from x.
             * @default 1
             */
            checkInterval?: number;
            /**
             * @description The array `history` holds this figure instead of the relative residual.
             * @default false
             */
            inHistory?: boolean;
        };
        /** @description Biconjugate gradients: for nonsymmetric matrices, in fixed storage. It applies the adjoint too. */
        BicgMethod: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "bicg";
            /**
             * @description How several columns are solved together. `loop-interchanged`: each column takes its own steps. `global`: all take the steps of one long vector. `economic`: global, with one shadow vector for all and so half the products. `block`: all share one Krylov space. `block-qr`: block, with orthonormal residuals, which survives dependent columns.
             * @default loop-interchanged
             * @enum {string}
             */
            variant: "loop-interchanged" | "global" | "economic" | "block" | "block-qr";
            /**
             * @description Solves for an orthonormal basis of the right-hand sides, and combines the answers.
             * @default false
             */
            orthonormalize: boolean;
            /** @description The shadow residual, with a column for each right-hand side. By default the first residual. */
            shadow?: components["schemas"]["Vectors"];
            /**
             * @description `frobenius` ends the solve once ||R||_F <= tolerance ||R0||_F, for the columns as they are scaled or orthonormalised. A column that is then short of the tolerance is reported as stagnated.
             * @default each-column
             * @enum {string}
             */
            stopping: "each-column" | "frobenius";
            /**
             * @description The most columns that are solved together. Storage grows with it.
             * @default 32
             */
            panelWidth: number;
        };
        /** @description Biconjugate gradients: for nonsymmetric matrices, in fixed storage. It applies the adjoint too. */
        BicgMethodInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "bicg";
            /**
             * @description How several columns are solved together. `loop-interchanged`: each column takes its own steps. `global`: all take the steps of one long vector. `economic`: global, with one shadow vector for all and so half the products. `block`: all share one Krylov space. `block-qr`: block, with orthonormal residuals, which survives dependent columns.
             * @default loop-interchanged
             * @enum {string}
             */
            variant?: "loop-interchanged" | "global" | "economic" | "block" | "block-qr";
            /**
             * @description Solves for an orthonormal basis of the right-hand sides, and combines the answers.
             * @default false
             */
            orthonormalize?: boolean;
            /** @description The shadow residual, with a column for each right-hand side. By default the first residual. */
            shadow?: components["schemas"]["VectorsInput"];
            /**
             * @description `frobenius` ends the solve once ||R||_F <= tolerance ||R0||_F, for the columns as they are scaled or orthonormalised. A column that is then short of the tolerance is reported as stagnated.
             * @default each-column
             * @enum {string}
             */
            stopping?: "each-column" | "frobenius";
            /**
             * @description The most columns that are solved together. Storage grows with it.
             * @default 32
             */
            panelWidth?: number;
        };
        /** @description For nonsymmetric matrices, in fixed storage. Often quicker than GMRES, and less sure. */
        BicgstabMethod: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "bicgstab";
            /**
             * @description How several columns are solved together. `loop-interchanged`: each column takes its own steps. `global`: all take the steps of one long vector. `block`: all share one Krylov space. `block-qr`: block, with orthonormal residuals, which survives dependent columns.
             * @default loop-interchanged
             * @enum {string}
             */
            variant: "loop-interchanged" | "global" | "block" | "block-qr";
            /**
             * @description Solves for an orthonormal basis of the right-hand sides, and combines the answers.
             * @default false
             */
            orthonormalize: boolean;
            /** @description The shadow residual, with a column for each right-hand side. By default the first residual. */
            shadow?: components["schemas"]["Vectors"];
            /**
             * @description `frobenius` ends the solve once ||R||_F <= tolerance ||R0||_F, for the columns as they are scaled or orthonormalised. A column that is then short of the tolerance is reported as stagnated.
             * @default each-column
             * @enum {string}
             */
            stopping: "each-column" | "frobenius";
            /**
             * @description The most columns that are solved together. Storage grows with it.
             * @default 32
             */
            panelWidth: number;
        };
        /** @description For nonsymmetric matrices, in fixed storage. Often quicker than GMRES, and less sure. */
        BicgstabMethodInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "bicgstab";
            /**
             * @description How several columns are solved together. `loop-interchanged`: each column takes its own steps. `global`: all take the steps of one long vector. `block`: all share one Krylov space. `block-qr`: block, with orthonormal residuals, which survives dependent columns.
             * @default loop-interchanged
             * @enum {string}
             */
            variant?: "loop-interchanged" | "global" | "block" | "block-qr";
            /**
             * @description Solves for an orthonormal basis of the right-hand sides, and combines the answers.
             * @default false
             */
            orthonormalize?: boolean;
            /** @description The shadow residual, with a column for each right-hand side. By default the first residual. */
            shadow?: components["schemas"]["VectorsInput"];
            /**
             * @description `frobenius` ends the solve once ||R||_F <= tolerance ||R0||_F, for the columns as they are scaled or orthonormalised. A column that is then short of the tolerance is reported as stagnated.
             * @default each-column
             * @enum {string}
             */
            stopping?: "each-column" | "frobenius";
            /**
             * @description The most columns that are solved together. Storage grows with it.
             * @default 32
             */
            panelWidth?: number;
        };
        /** @description Conjugate gradients for several right-hand sides at once, dependent or not. */
        BlockCgMethod: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "block-cg";
            /**
             * @description `block` shares one Krylov space, for fewer steps. `loop-interchanged` takes the steps of cg on all columns at once, and is the quicker with a good preconditioner.
             * @default block
             * @enum {string}
             */
            variant: "block" | "loop-interchanged";
            /**
             * @description The most columns that are solved together. Storage grows with it.
             * @default 32
             */
            panelWidth: number;
        };
        /** @description Conjugate gradients for several right-hand sides at once, dependent or not. */
        BlockCgMethodInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "block-cg";
            /**
             * @description `block` shares one Krylov space, for fewer steps. `loop-interchanged` takes the steps of cg on all columns at once, and is the quicker with a good preconditioner.
             * @default block
             * @enum {string}
             */
            variant?: "block" | "loop-interchanged";
            /**
             * @description The most columns that are solved together. Storage grows with it.
             * @default 32
             */
            panelWidth?: number;
        };
        /** @description A preconditioner of its own for each diagonal block: for unknowns that fall into fields. */
        BlockDiagonalPreconditioner: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "block-diagonal";
            /** @description Each block’s rows. By default those of a matrix sent as blocks. */
            sizes?: number[];
            /** @description One for each block, built from that block or from its own `matrix`. By default all are auto. */
            blocks?: components["schemas"]["NestedPreconditioner"][];
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["Matrix"];
        };
        /** @description A preconditioner of its own for each diagonal block: for unknowns that fall into fields. */
        BlockDiagonalPreconditionerInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "block-diagonal";
            /** @description Each block’s rows. By default those of a matrix sent as blocks. */
            sizes?: number[];
            /** @description One for each block, built from that block or from its own `matrix`. By default all are auto. */
            blocks?: components["schemas"]["NestedPreconditionerInput"][];
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["MatrixInput"];
        };
        /** @description Inverts the diagonal blocks: for several unknowns at each node, numbered together. */
        BlockJacobiPreconditioner: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "block-jacobi";
            /**
             * @description Rows in a block. The last may be shorter.
             * @default 6
             */
            blockSize: number;
            /** @description Each block’s rows, instead of blockSize. */
            sizes?: number[];
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["Matrix"];
        };
        /** @description Inverts the diagonal blocks: for several unknowns at each node, numbered together. */
        BlockJacobiPreconditionerInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "block-jacobi";
            /**
             * @description Rows in a block. The last may be shorter.
             * @default 6
             */
            blockSize?: number;
            /** @description Each block’s rows, instead of blockSize. */
            sizes?: number[];
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["MatrixInput"];
        };
        /** @description MINRES for several right-hand sides in one Krylov space: for symmetric (Hermitian) indefinite matrices whose products or preconditioner are expensive. An iteration is one product with one vector. */
        BlockMinresMethod: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "block-minres";
            /**
             * @description A dependent basis vector is dropped, or replaced by a random one.
             * @default shrink
             * @enum {string}
             */
            dependence: "shrink" | "replace";
            /**
             * @description What is left of a dependent vector, at most. Keep it well below the tolerance.
             * @default 1e-12
             */
            dependenceTolerance: number;
            /**
             * @description For replace: the random vectors. After the last, the block shrinks.
             * @default 4
             */
            spares: number;
            /**
             * @description Random right-hand sides that are added to widen the space.
             * @default 0
             */
            padding: number;
            /**
             * @description The seed of the random numbers.
             * @default 1
             */
            seed: number;
            /**
             * @description How the band matrix is made triangular.
             * @default givens
             * @enum {string}
             */
            elimination: "givens" | "householder";
            /**
             * @description Recomputes the coefficients that symmetry would give, for stability.
             * @default false
             */
            recompute: boolean;
            /**
             * @description The most columns that are solved together. Storage grows with it.
             * @default 32
             */
            panelWidth: number;
        };
        /** @description MINRES for several right-hand sides in one Krylov space: for symmetric (Hermitian) indefinite matrices whose products or preconditioner are expensive. An iteration is one product with one vector. */
        BlockMinresMethodInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "block-minres";
            /**
             * @description A dependent basis vector is dropped, or replaced by a random one.
             * @default shrink
             * @enum {string}
             */
            dependence?: "shrink" | "replace";
            /**
             * @description What is left of a dependent vector, at most. Keep it well below the tolerance.
             * @default 1e-12
             */
            dependenceTolerance?: number;
            /**
             * @description For replace: the random vectors. After the last, the block shrinks.
             * @default 4
             */
            spares?: number;
            /**
             * @description Random right-hand sides that are added to widen the space.
             * @default 0
             */
            padding?: number;
            /**
             * @description The seed of the random numbers.
             * @default 1
             */
            seed?: number;
            /**
             * @description How the band matrix is made triangular.
             * @default givens
             * @enum {string}
             */
            elimination?: "givens" | "householder";
            /**
             * @description Recomputes the coefficients that symmetry would give, for stability.
             * @default false
             */
            recompute?: boolean;
            /**
             * @description The most columns that are solved together. Storage grows with it.
             * @default 32
             */
            panelWidth?: number;
        };
        /** @description Rows of blocks, with null for a block of zeros. */
        BlocksMatrix: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            format: "blocks";
            blocks: (components["schemas"]["Matrix"] | null)[][];
        };
        /** @description Rows of blocks, with null for a block of zeros. */
        BlocksMatrixInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            format: "blocks";
            blocks: (components["schemas"]["MatrixInput"] | null)[][];
        };
        BoundaryCondition: {
            /** @constant */
            type: "dirichlet";
            /** @description Named parts of the boundary; by default all of it. */
            on?: string[];
            /** @description The state there. By default `0`. */
            value: components["schemas"]["Formula"];
        } | {
            /** @constant */
            type: "neumann";
            /** @description Named parts of the boundary; by default all of it. */
            on?: string[];
            /** @description The diffusion times the outward derivative of the state. By default `0`. */
            flux: components["schemas"]["Formula"];
        } | {
            /** @constant */
            type: "robin";
            /** @description Named parts of the boundary; by default all of it. */
            on?: string[];
            /** @description h in diffusion dy/dn + h (y - value) = 0. Not negative. */
            coefficient: components["schemas"]["Formula"];
            /** @description The state of the surroundings. By default `0`. */
            value: components["schemas"]["Formula"];
        };
        BoundaryConditionInput: {
            /** @constant */
            type: "dirichlet";
            /** @description Named parts of the boundary; by default all of it. */
            on?: string[];
            /** @description The state there. By default `0`. */
            value?: components["schemas"]["FormulaInput"];
        } | {
            /** @constant */
            type: "neumann";
            /** @description Named parts of the boundary; by default all of it. */
            on?: string[];
            /** @description The diffusion times the outward derivative of the state. By default `0`. */
            flux?: components["schemas"]["FormulaInput"];
        } | {
            /** @constant */
            type: "robin";
            /** @description Named parts of the boundary; by default all of it. */
            on?: string[];
            /** @description h in diffusion dy/dn + h (y - value) = 0. Not negative. */
            coefficient: components["schemas"]["FormulaInput"];
            /** @description The state of the surroundings. By default `0`. */
            value?: components["schemas"]["FormulaInput"];
        };
        /** @description Control of -div grad u + u = -f, observed on the boundary of the unit square: three blocks, for control, adjoint and state. Its parts are `mass`, `operator`, `boundary-mass` and `target`. */
        BoundaryObservationGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "boundary-observation";
            parameters: {
                /**
                 * @description Cells along each side.
                 * @default 16
                 */
                n: number;
                /**
                 * @description The cost of the control.
                 * @default 0.01
                 */
                alpha: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description Control of -div grad u + u = -f, observed on the boundary of the unit square: three blocks, for control, adjoint and state. Its parts are `mass`, `operator`, `boundary-mass` and `target`. */
        BoundaryObservationGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "boundary-observation";
            parameters?: {
                /**
                 * @description Cells along each side.
                 * @default 16
                 */
                n?: number;
                /**
                 * @description The cost of the control.
                 * @default 0.01
                 */
                alpha?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description A side that is absent does not bind. */
        Bounds: {
            lower?: components["schemas"]["Nodal"] | (number | null)[];
            upper?: components["schemas"]["Nodal"] | (number | null)[];
        };
        /** @description A side that is absent does not bind. */
        BoundsInput: {
            lower?: components["schemas"]["NodalInput"] | (number | null)[];
            upper?: components["schemas"]["NodalInput"] | (number | null)[];
        };
        /** @description A uniform grid, numbered x fastest, with sides left and right (x), bottom and top (y), front and back (z). */
        BoxDomain: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "box";
            /** @description The squares or cubes along x, y and, in 3D, z. */
            cells: number[];
            /** @description The corner with the smallest coordinates; by default the origin. */
            lower?: number[];
            /** @description The opposite corner; by default 1 along each axis. */
            upper?: number[];
            /**
             * @description The kind of cell; by default quadrilateral or hexahedron.
             * @enum {string}
             */
            element?: "triangle" | "quadrilateral" | "tetrahedron" | "hexahedron";
        };
        /** @description A uniform grid, numbered x fastest, with sides left and right (x), bottom and top (y), front and back (z). */
        BoxDomainInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "box";
            /** @description The squares or cubes along x, y and, in 3D, z. */
            cells: number[];
            /** @description The corner with the smallest coordinates; by default the origin. */
            lower?: number[];
            /** @description The opposite corner; by default 1 along each axis. */
            upper?: number[];
            /**
             * @description The kind of cell; by default quadrilateral or hexahedron.
             * @enum {string}
             */
            element?: "triangle" | "quadrilateral" | "tetrahedron" | "hexahedron";
        };
        /** @description CG for symmetric saddle-point systems, in an inner product that makes the triangular form of the preconditioner saddle-point positive definite. Stores little, and suits a leading block that is well approximated. */
        BramblePasciakCgMethod: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "bramble-pasciak-cg";
            /** @description The factor on the approximation of the leading block. It must lie below the smallest eigenvalue of that block as preconditioned. Estimated if absent. */
            scaling?: number;
        };
        /** @description CG for symmetric saddle-point systems, in an inner product that makes the triangular form of the preconditioner saddle-point positive definite. Stores little, and suits a leading block that is well approximated. */
        BramblePasciakCgMethodInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "bramble-pasciak-cg";
            /** @description The factor on the approximation of the leading block. It must lie below the smallest eigenvalue of that block as preconditioned. Estimated if absent. */
            scaling?: number;
        };
        /** @description Stokes or Oseen flow in a driven square cavity by Taylor-Hood elements (Q2-Q1). The matrix is singular, as that of `stokes` is. Its part is `pressure-mass`. */
        CavityFlowGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "cavity-flow";
            parameters: {
                /**
                 * @description Cells along each side.
                 * @default 8
                 */
                n: number;
                /**
                 * @description The speed of a circling wind, at viscosity 1. 0 is Stokes flow.
                 * @default 0
                 */
                wind: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description Stokes or Oseen flow in a driven square cavity by Taylor-Hood elements (Q2-Q1). The matrix is singular, as that of `stokes` is. Its part is `pressure-mass`. */
        CavityFlowGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "cavity-flow";
            parameters?: {
                /**
                 * @description Cells along each side.
                 * @default 8
                 */
                n?: number;
                /**
                 * @description The speed of a circling wind, at viscosity 1. 0 is Stokes flow.
                 * @default 0
                 */
                wind?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description Conjugate gradients: the method for symmetric (Hermitian) positive definite matrices. */
        CgMethod: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "cg";
        };
        /** @description Conjugate gradients: the method for symmetric (Hermitian) positive definite matrices. */
        CgMethodInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "cg";
        };
        /** @description Chebyshev iteration: for a preconditioned spectrum that is real, of one sign and well known. */
        ChebyshevMethod: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "chebyshev";
            /** @description The ends of the preconditioned spectrum. Estimated if absent. */
            bounds?: [
                number,
                number
            ];
        };
        /** @description Chebyshev iteration: for a preconditioned spectrum that is real, of one sign and well known. */
        ChebyshevMethodInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "chebyshev";
            /** @description The ends of the preconditioned spectrum. Estimated if absent. */
            bounds?: [
                number,
                number
            ];
        };
        /** @description A fixed number of Chebyshev steps: uses all threads, and is nearly exact on mass matrices. */
        ChebyshevPreconditioner: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "chebyshev";
            /**
             * @description The first step is damped Jacobi; each further one costs a product.
             * @default 5
             */
            steps: number;
            /** @description The interval of the preconditioned spectrum to damp. Estimated if absent. */
            bounds?: [
                number,
                number
            ];
            /** @description What each step applies. By default `{"type":"jacobi"}`. */
            preconditioner: components["schemas"]["NestedPreconditioner"];
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["Matrix"];
        };
        /** @description A fixed number of Chebyshev steps: uses all threads, and is nearly exact on mass matrices. */
        ChebyshevPreconditionerInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "chebyshev";
            /**
             * @description The first step is damped Jacobi; each further one costs a product.
             * @default 5
             */
            steps?: number;
            /** @description The interval of the preconditioned spectrum to damp. Estimated if absent. */
            bounds?: [
                number,
                number
            ];
            /** @description What each step applies. */
            preconditioner?: components["schemas"]["NestedPreconditionerInput"];
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["MatrixInput"];
        };
        Choice: {
            method: components["schemas"]["Method"];
            preconditioner: components["schemas"]["Preconditioner"];
            reason: string;
        };
        CoarseControlLevel: {
            problem: components["schemas"]["LinearQuadraticControlProblem"];
            /** @description Takes its state, at all nodes, to the next finer level. */
            prolongation: components["schemas"]["Matrix"];
        };
        CoarseControlLevelInput: {
            problem: components["schemas"]["LinearQuadraticControlProblemInput"];
            /** @description Takes its state, at all nodes, to the next finer level. */
            prolongation: components["schemas"]["MatrixInput"];
        };
        Coefficient: components["schemas"]["Formula"] | components["schemas"]["PiecewiseField"];
        CoefficientInput: components["schemas"]["FormulaInput"] | components["schemas"]["PiecewiseFieldInput"];
        /** @description Of -div(diffusion grad y) + wind . grad y + reaction y. */
        Coefficients: {
            /** @description Positive. By default `1`. */
            diffusion: components["schemas"]["Coefficient"];
            /** @description A component for each axis. */
            wind?: components["schemas"]["Coefficient"][];
            /** @description The factor on the state itself. By default `0`. */
            reaction: components["schemas"]["Coefficient"];
            /**
             * @description Whether a wind is stabilised by streamline upwinding.
             * @default true
             */
            supg: boolean;
        };
        /** @description Of -div(diffusion grad y) + wind . grad y + reaction y. */
        CoefficientsInput: {
            /** @description Positive. */
            diffusion?: components["schemas"]["CoefficientInput"];
            /** @description A component for each axis. */
            wind?: components["schemas"]["CoefficientInput"][];
            /** @description The factor on the state itself. */
            reaction?: components["schemas"]["CoefficientInput"];
            /**
             * @description Whether a wind is stabilised by streamline upwinding.
             * @default true
             */
            supg?: boolean;
        };
        ColumnResult: {
            status: components["schemas"]["Status"];
            iterations: number;
            relativeResidual: number;
            scaledResidual?: number;
            diagnosis?: string;
        };
        Columns: {
            columns: components["schemas"]["Vector"][];
        };
        ColumnsInput: {
            columns: components["schemas"]["VectorInput"][];
        };
        ColumnsWithGapsInput: {
            columns: (number | null)[][];
        };
        ComplexVector: {
            real: number[];
            imag?: number[];
        };
        ComplexVectorInput: {
            real: number[];
            imag?: number[];
        };
        ControlJob: {
            id: string;
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            kind: "control";
            label?: string;
            state: components["schemas"]["JobState"];
            /** Format: date-time */
            createdAt: string;
            /** Format: date-time */
            startedAt?: string;
            /** Format: date-time */
            finishedAt?: string;
            /** @description That of its result. */
            status?: string;
            /** @description Its size: the rows of x or of the state, or those of its matrix. */
            unknowns?: number;
            /** @description The type of the method that ran. */
            method?: string;
            /** @description The type of the preconditioner that ran. */
            preconditioner?: string;
            /** @description The processor time of its last run, over all threads. */
            processorSeconds?: number;
            /** @description What /v1/jobs/{id}/arrays/{name} offers. */
            arrays?: string[];
            error?: components["schemas"]["Problem"];
            result?: components["schemas"]["ControlResult"];
        };
        /** @description GET /v1/methods says when each suits. */
        ControlMethod: components["schemas"]["AutoControlMethod"] | components["schemas"]["AllAtOnceControlMethod"] | components["schemas"]["ActiveSetControlMethod"] | components["schemas"]["MoreauYosidaControlMethod"] | components["schemas"]["SemismoothNewtonControlMethod"] | components["schemas"]["InteriorPointControlMethod"] | components["schemas"]["PresbControlMethod"] | components["schemas"]["SequentialHomotopyControlMethod"] | components["schemas"]["SqpControlMethod"];
        /** @description GET /v1/methods says when each suits. */
        ControlMethodInput: components["schemas"]["AutoControlMethodInput"] | components["schemas"]["AllAtOnceControlMethodInput"] | components["schemas"]["ActiveSetControlMethodInput"] | components["schemas"]["MoreauYosidaControlMethodInput"] | components["schemas"]["SemismoothNewtonControlMethodInput"] | components["schemas"]["InteriorPointControlMethodInput"] | components["schemas"]["PresbControlMethodInput"] | components["schemas"]["SequentialHomotopyControlMethodInput"] | components["schemas"]["SqpControlMethodInput"];
        /** @description A part named by a JSON pointer, such as `/preconditioner/matrix`, is the file for a null at that place in `request`. */
        ControlPartsInput: {
            /** @description The rest of the request, as JSON. */
            request?: string;
            /** Format: binary */
            stiffness?: string;
            /** Format: binary */
            mass?: string;
            /** Format: binary */
            observationMatrix?: string;
            /** Format: binary */
            controlMatrix?: string;
            /** Format: binary */
            controlMass?: string;
            /** Format: binary */
            target?: string;
            /** Format: binary */
            source?: string;
            /** Format: binary */
            mesh?: string;
            /** @description How to read each file, by its part, where that is ambiguous. */
            files?: {
                [key: string]: {
                    /** @description Which array to take, of a file or archive that holds several. */
                    variable?: string;
                    /**
                     * @description Whether a text table holds the values row by row, or lines of row, column and value.
                     * @enum {string}
                     */
                    layout?: "dense" | "triplets";
                    /**
                     * @description Unless general: the file holds one triangle of such a matrix, which is mirrored.
                     * @enum {string}
                     */
                    symmetry?: "general" | "symmetric" | "hermitian" | "skew-symmetric";
                    /**
                     * @description The index of the first row and column in triplets.
                     * @enum {number}
                     */
                    base?: 0 | 1;
                    /** @description The rows of a matrix in triplets, if the last ones are empty. */
                    rows?: number;
                    /** @description The columns of a matrix in triplets, if the last ones are empty. */
                    cols?: number;
                    /**
                     * @description The decimal mark of a text file.
                     * @enum {string}
                     */
                    decimal?: "point" | "comma";
                    /** @description Lines to pass over at the top of a text table. */
                    skipRows?: number;
                };
            };
        };
        /** @description With a domain: where the control acts; by default everywhere. On a boundary it is a flux. */
        ControlPlace: {
            /** @description The cells at whose centres this holds, such as "x < 0.5". */
            where: components["schemas"]["Formula"];
        } | {
            /** @description Named regions of the mesh. */
            in: string[];
        } | {
            /** @description Named parts of the boundary. */
            on: string[];
        };
        /** @description With a domain: where the control acts; by default everywhere. On a boundary it is a flux. */
        ControlPlaceInput: {
            /** @description The cells at whose centres this holds, such as "x < 0.5". */
            where: components["schemas"]["FormulaInput"];
        } | {
            /** @description Named regions of the mesh. */
            in: string[];
        } | {
            /** @description Named parts of the boundary. */
            on: string[];
        };
        /** @description GET /v1/methods describes each. */
        ControlProblemInput: components["schemas"]["LinearQuadraticControlProblemInput"] | components["schemas"]["QuadraticProgramControlProblemInput"] | components["schemas"]["TimeDependentControlProblemInput"] | components["schemas"]["TimePeriodicControlProblemInput"] | components["schemas"]["FlowControlProblemInput"] | components["schemas"]["QuasilinearControlProblemInput"] | components["schemas"]["ReactionDiffusionControlProblemInput"];
        ControlRequestInput: {
            problem: components["schemas"]["ControlProblemInput"];
            method?: components["schemas"]["ControlMethodInput"];
            /**
             * @description Converged means that every figure of `optimality` is at most this.
             * @default 1e-8
             */
            tolerance?: number;
            /** @description Outer steps. By default 500. */
            maxIterations?: number;
            start?: components["schemas"]["WarmStartInput"];
            /** @description Ends with the best iterate after this long. Waiting does not count. */
            timeLimitSeconds?: number;
            /** @description The most threads to use. By default, all cores that are free. */
            threads?: number;
            /** @description Whether the result carries its arrays. By default it does, up to 500000 values. */
            inline?: boolean;
            /** @description Your own name for the job. Jobs can be listed and deleted by it. */
            label?: string;
            /** @description With false, nothing of the job stays once it is answered. It must be waited for or streamed. */
            keep?: boolean;
        };
        ControlResult: {
            status: components["schemas"]["Status"];
            /** @description Cause and remedy, unless it converged. */
            diagnosis?: string;
            state?: components["schemas"]["InlineArray"];
            control?: components["schemas"]["InlineArray"];
            adjoint?: components["schemas"]["InlineArray"];
            /** @description Absent only if the job was stopped while it was set up. */
            objective?: number;
            /** @description Of linear-quadratic and time-dependent: they add up to `objective`. */
            objectiveTerms?: {
                tracking: number;
                control: number;
                sparsity?: number;
                terminal?: number;
            };
            /** @description Of controlBounds: positive at a lower bound, negative at an upper one, and else 0. */
            controlMultipliers?: components["schemas"]["InlineArray"];
            /** @description Of stateBounds, with the same signs. */
            stateMultipliers?: components["schemas"]["InlineArray"];
            /** @description Outer steps. */
            iterations: number;
            /** @description The steps of all inner solves. */
            innerIterations: number;
            /** @description The relative residual of each optimality condition, recomputed from the returned arrays. */
            optimality: {
                [key: string]: number;
            };
            /** @description Under state bounds: the most by which the state passes one. */
            boundViolation?: number;
            method: components["schemas"]["ControlMethod"];
            /** @description Figures of the method, and `mesh` if the problem has one. */
            details?: {
                [key: string]: unknown;
            };
            warnings: string[];
            timings: components["schemas"]["Timings"];
            /** @description Of a quadratic program: positive at a lower bound, and negative at an upper one. */
            boundMultipliers?: components["schemas"]["InlineArray"];
            pressure?: components["schemas"]["InlineArray"];
            /** @description Of reaction-diffusion: the first half of state. */
            u?: components["schemas"]["InlineArray"];
            /** @description Of reaction-diffusion: the second half of state. */
            v?: components["schemas"]["InlineArray"];
            /** @description The most threads that it was lent. */
            threads: number;
            /** @description The most memory that its arrays took at once. */
            memoryBytes: number;
        };
        /** @description [2 tau M, 0, -M; 0, M, K; -M, K, 0] for control, state and multiplier, by bilinear elements on the unit square. Its parts are `stiffness`, `mass` and `target`. */
        ControlSaddlePointGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "control-saddle-point";
            parameters: {
                /**
                 * @description Interior grid points along each side; h = 1 / (n + 1).
                 * @default 7
                 */
                n: number;
                /**
                 * @description The cost of the control g is tau g' M g.
                 * @default 0.01
                 */
                tau: number;
                /**
                 * @description `target` is the one column that tracks a bump in a corner. `random-solution` is A x for the part `solution`.
                 * @default target
                 * @enum {string}
                 */
                rhs: "target" | "ones" | "random" | "random-solution";
                /**
                 * @description The number of right-hand sides.
                 * @default 1
                 */
                columns: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description [2 tau M, 0, -M; 0, M, K; -M, K, 0] for control, state and multiplier, by bilinear elements on the unit square. Its parts are `stiffness`, `mass` and `target`. */
        ControlSaddlePointGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "control-saddle-point";
            parameters?: {
                /**
                 * @description Interior grid points along each side; h = 1 / (n + 1).
                 * @default 7
                 */
                n?: number;
                /**
                 * @description The cost of the control g is tau g' M g.
                 * @default 0.01
                 */
                tau?: number;
                /**
                 * @description `target` is the one column that tracks a bump in a corner. `random-solution` is A x for the part `solution`.
                 * @default target
                 * @enum {string}
                 */
                rhs?: "target" | "ones" | "random" | "random-solution";
                /**
                 * @description The number of right-hand sides.
                 * @default 1
                 */
                columns?: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description Diffusion with a wind, by finite differences: nonsymmetric. */
        ConvectionDiffusionGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "convection-diffusion";
            parameters: {
                /**
                 * @description Interior grid points along each side; h = 1 / (n + 1).
                 * @default 32
                 */
                n: number;
                /**
                 * @description 2 for the unit square, 3 for the cube.
                 * @default 2
                 * @enum {number}
                 */
                dimension: 2 | 3;
                /**
                 * @description The cell Peclet number |w_i| h / 2 where the wind is strongest.
                 * @default 1
                 */
                peclet: number;
                /**
                 * @description Along (1, 1, 1), or a vortex.
                 * @default diagonal
                 * @enum {string}
                 */
                wind: "diagonal" | "recirculating";
                /**
                 * @description The differences for the wind.
                 * @default upwind
                 * @enum {string}
                 */
                scheme: "upwind" | "central";
                /**
                 * @description The diffusion coefficient: 1, a smooth wave, or a chequerboard of four tiles a side.
                 * @default constant
                 * @enum {string}
                 */
                coefficient: "constant" | "smooth" | "jumps";
                /**
                 * @description The largest value of a varying coefficient; the smallest is 1.
                 * @default 100
                 */
                contrast: number;
                /**
                 * @description `random-solution` is A x for a random x, which is then the part `solution`.
                 * @default ones
                 * @enum {string}
                 */
                rhs: "ones" | "random" | "random-solution";
                /**
                 * @description The number of right-hand sides.
                 * @default 1
                 */
                columns: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description Diffusion with a wind, by finite differences: nonsymmetric. */
        ConvectionDiffusionGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "convection-diffusion";
            parameters?: {
                /**
                 * @description Interior grid points along each side; h = 1 / (n + 1).
                 * @default 32
                 */
                n?: number;
                /**
                 * @description 2 for the unit square, 3 for the cube.
                 * @default 2
                 * @enum {number}
                 */
                dimension?: 2 | 3;
                /**
                 * @description The cell Peclet number |w_i| h / 2 where the wind is strongest.
                 * @default 1
                 */
                peclet?: number;
                /**
                 * @description Along (1, 1, 1), or a vortex.
                 * @default diagonal
                 * @enum {string}
                 */
                wind?: "diagonal" | "recirculating";
                /**
                 * @description The differences for the wind.
                 * @default upwind
                 * @enum {string}
                 */
                scheme?: "upwind" | "central";
                /**
                 * @description The diffusion coefficient: 1, a smooth wave, or a chequerboard of four tiles a side.
                 * @default constant
                 * @enum {string}
                 */
                coefficient?: "constant" | "smooth" | "jumps";
                /**
                 * @description The largest value of a varying coefficient; the smallest is 1.
                 * @default 100
                 */
                contrast?: number;
                /**
                 * @description `random-solution` is A x for a random x, which is then the part `solution`.
                 * @default ones
                 * @enum {string}
                 */
                rhs?: "ones" | "random" | "random-solution";
                /**
                 * @description The number of right-hand sides.
                 * @default 1
                 */
                columns?: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description Triplets in any order; duplicates add up. */
        CooMatrix: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            format: "coo";
            /** @description Rows and columns. */
            shape: [
                number,
                number
            ];
            data: number[];
            /** @description Imaginary parts, one for each value of `data`. */
            imag?: number[];
            /**
             * @description The number of the first row and column.
             * @default 0
             * @enum {number}
             */
            base: 0 | 1;
            row: number[];
            col: number[];
        };
        /** @description Triplets in any order; duplicates add up. */
        CooMatrixInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            format: "coo";
            /** @description Rows and columns. */
            shape: [
                number,
                number
            ];
            data: number[];
            /** @description Imaginary parts, one for each value of `data`. */
            imag?: number[];
            /**
             * @description The number of the first row and column.
             * @default 0
             * @enum {number}
             */
            base?: 0 | 1;
            row: number[];
            col: number[];
        };
        /** @description Compressed columns. Their entries may come in any order; duplicates add up. */
        CscMatrix: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            format: "csc";
            /** @description Rows and columns. */
            shape: [
                number,
                number
            ];
            data: number[];
            /** @description Imaginary parts, one for each value of `data`. */
            imag?: number[];
            /**
             * @description The number of the first row and column.
             * @default 0
             * @enum {number}
             */
            base: 0 | 1;
            indptr: number[];
            indices: number[];
        };
        /** @description Compressed columns. Their entries may come in any order; duplicates add up. */
        CscMatrixInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            format: "csc";
            /** @description Rows and columns. */
            shape: [
                number,
                number
            ];
            data: number[];
            /** @description Imaginary parts, one for each value of `data`. */
            imag?: number[];
            /**
             * @description The number of the first row and column.
             * @default 0
             * @enum {number}
             */
            base?: 0 | 1;
            indptr: number[];
            indices: number[];
        };
        /** @description Compressed rows. Their entries may come in any order; duplicates add up. */
        CsrMatrix: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            format: "csr";
            /** @description Rows and columns. */
            shape: [
                number,
                number
            ];
            data: number[];
            /** @description Imaginary parts, one for each value of `data`. */
            imag?: number[];
            /**
             * @description The number of the first row and column.
             * @default 0
             * @enum {number}
             */
            base: 0 | 1;
            indptr: number[];
            indices: number[];
        };
        /** @description Compressed rows. Their entries may come in any order; duplicates add up. */
        CsrMatrixInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            format: "csr";
            /** @description Rows and columns. */
            shape: [
                number,
                number
            ];
            data: number[];
            /** @description Imaginary parts, one for each value of `data`. */
            imag?: number[];
            /**
             * @description The number of the first row and column.
             * @default 0
             * @enum {number}
             */
            base?: 0 | 1;
            indptr: number[];
            indices: number[];
        };
        /** @description The curl of the curl on the edges of a cubic grid: semidefinite, and every gradient is a null vector. */
        CurlCurlGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "curl-curl";
            parameters: {
                /**
                 * @description Grid nodes along each side.
                 * @default 6
                 */
                n: number;
                /**
                 * @description The right-hand side is A u + noise ||A u|| v for random u and v. Any noise leaves it without a solution.
                 * @default 0
                 */
                noise: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description The curl of the curl on the edges of a cubic grid: semidefinite, and every gradient is a null vector. */
        CurlCurlGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "curl-curl";
            parameters?: {
                /**
                 * @description Grid nodes along each side.
                 * @default 6
                 */
                n?: number;
                /**
                 * @description The right-hand side is A u + noise ||A u|| v for random u and v. Any noise leaves it without a solution.
                 * @default 0
                 */
                noise?: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description A tube of radii 0.8 and 1 and height 3, by trilinear elements, with the target 2 t |sin(2xyz)| + 0.3. The matrix is that of one time step of diffusion. The control problem reaction-diffusion takes the parts `stiffness`, `mass`, `surface-mass` and `target`; `points` has the coordinates. */
        CylindricalShellGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "cylindrical-shell";
            parameters: {
                /**
                 * @description Elements through the wall; 28 n go round it, and 15 n along it.
                 * @default 1
                 */
                n: number;
                /**
                 * @description Time steps up to t = 1. The target has a column for each.
                 * @default 20
                 */
                steps: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description A tube of radii 0.8 and 1 and height 3, by trilinear elements, with the target 2 t |sin(2xyz)| + 0.3. The matrix is that of one time step of diffusion. The control problem reaction-diffusion takes the parts `stiffness`, `mass`, `surface-mass` and `target`; `points` has the coordinates. */
        CylindricalShellGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "cylindrical-shell";
            parameters?: {
                /**
                 * @description Elements through the wall; 28 n go round it, and 15 n along it.
                 * @default 1
                 */
                n?: number;
                /**
                 * @description Time steps up to t = 1. The target has a column for each.
                 * @default 20
                 */
                steps?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description Rows of values. */
        DenseMatrix: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            format: "dense";
            data: number[][];
            imag?: number[][];
            /** @description Rows and columns. */
            shape?: [
                number,
                number
            ];
        };
        /** @description Rows of values. */
        DenseMatrixInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            format: "dense";
            data: number[][];
            imag?: number[][];
            /** @description Rows and columns. */
            shape?: [
                number,
                number
            ];
        };
        /** @description diag(1, ..., n): evenly spread eigenvalues. */
        DiagonalGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "diagonal";
            parameters: {
                /**
                 * @description The order.
                 * @default 200
                 */
                n: number;
                /**
                 * @description `random-solution` is A x for a random x, which is then the part `solution`.
                 * @default ones
                 * @enum {string}
                 */
                rhs: "ones" | "random" | "random-solution";
                /**
                 * @description The number of right-hand sides.
                 * @default 1
                 */
                columns: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description diag(1, ..., n): evenly spread eigenvalues. */
        DiagonalGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "diagonal";
            parameters?: {
                /**
                 * @description The order.
                 * @default 200
                 */
                n?: number;
                /**
                 * @description `random-solution` is A x for a random x, which is then the part `solution`.
                 * @default ones
                 * @enum {string}
                 */
                rhs?: "ones" | "random" | "random-solution";
                /**
                 * @description The number of right-hand sides.
                 * @default 1
                 */
                columns?: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description A sparse factorisation (Cholesky, LDL' or LU) with iterative refinement: for any matrix whose factors fit in memory. It suits 2D problems, hard matrices and many right-hand sides. A matrix that is not square gets the least-squares solution of least norm. */
        DirectMethod: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "direct";
            /**
             * @description auto takes cholesky for a definite matrix, ldl for any other symmetric or Hermitian one, and else lu.
             * @default auto
             * @enum {string}
             */
            factorisation: "auto" | "cholesky" | "ldl" | "lu";
            /**
             * @description auto takes minimum-degree, or nested-dissection if the factorisation is costly and that does better.
             * @default auto
             * @enum {string}
             */
            ordering: "auto" | "minimum-degree" | "nested-dissection" | "natural";
            /** @description The least share of its row's largest entry that a pivot of ldl or lu may have. More is more stable, and adds fill. By default 0.01 for ldl, which takes at most 0.25, and 0.1 for lu. */
            pivotThreshold?: number;
            /**
             * @description Of the factors. Single takes half the memory and less time; the answer is refined in double, and the factors are made again in double if that fails. auto, the default, takes single where the factorisation is costly.
             * @enum {string}
             */
            precision?: "auto" | "single" | "double";
        };
        /** @description A sparse factorisation (Cholesky, LDL' or LU) with iterative refinement: for any matrix whose factors fit in memory. It suits 2D problems, hard matrices and many right-hand sides. A matrix that is not square gets the least-squares solution of least norm. */
        DirectMethodInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "direct";
            /**
             * @description auto takes cholesky for a definite matrix, ldl for any other symmetric or Hermitian one, and else lu.
             * @default auto
             * @enum {string}
             */
            factorisation?: "auto" | "cholesky" | "ldl" | "lu";
            /**
             * @description auto takes minimum-degree, or nested-dissection if the factorisation is costly and that does better.
             * @default auto
             * @enum {string}
             */
            ordering?: "auto" | "minimum-degree" | "nested-dissection" | "natural";
            /** @description The least share of its row's largest entry that a pivot of ldl or lu may have. More is more stable, and adds fill. By default 0.01 for ldl, which takes at most 0.25, and 0.1 for lu. */
            pivotThreshold?: number;
            /**
             * @description Of the factors. Single takes half the memory and less time; the answer is refined in double, and the factors are made again in double if that fails. auto, the default, takes single where the factorisation is costly.
             * @enum {string}
             */
            precision?: "auto" | "single" | "double";
        };
        /** @description An exact solve by a sparse factorisation: for a block, a coarse level, or a nearby matrix given as `matrix`. */
        DirectPreconditioner: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "direct";
            /**
             * @description auto takes cholesky for a definite matrix, ldl for any other symmetric or Hermitian one, and else lu.
             * @default auto
             * @enum {string}
             */
            factorisation: "auto" | "cholesky" | "ldl" | "lu";
            /**
             * @description auto takes minimum-degree, or nested-dissection if the factorisation is costly and that does better.
             * @default auto
             * @enum {string}
             */
            ordering: "auto" | "minimum-degree" | "nested-dissection" | "natural";
            /** @description The least share of its row's largest entry that a pivot of ldl or lu may have. More is more stable, and adds fill. By default 0.01 for ldl, which takes at most 0.25, and 0.1 for lu. */
            pivotThreshold?: number;
            /**
             * @description As for the method direct, but double if absent.
             * @enum {string}
             */
            precision?: "auto" | "single" | "double";
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["Matrix"];
        };
        /** @description An exact solve by a sparse factorisation: for a block, a coarse level, or a nearby matrix given as `matrix`. */
        DirectPreconditionerInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "direct";
            /**
             * @description auto takes cholesky for a definite matrix, ldl for any other symmetric or Hermitian one, and else lu.
             * @default auto
             * @enum {string}
             */
            factorisation?: "auto" | "cholesky" | "ldl" | "lu";
            /**
             * @description auto takes minimum-degree, or nested-dissection if the factorisation is costly and that does better.
             * @default auto
             * @enum {string}
             */
            ordering?: "auto" | "minimum-degree" | "nested-dissection" | "natural";
            /** @description The least share of its row's largest entry that a pivot of ldl or lu may have. More is more stable, and adds fill. By default 0.01 for ldl, which takes at most 0.25, and 0.1 for lu. */
            pivotThreshold?: number;
            /**
             * @description As for the method direct, but double if absent.
             * @enum {string}
             */
            precision?: "auto" | "single" | "double";
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["MatrixInput"];
        };
        Domain: components["schemas"]["BoxDomain"] | components["schemas"]["MeshDomain"] | components["schemas"]["GmshDomain"] | components["schemas"]["StoredDomain"];
        DomainInput: components["schemas"]["BoxDomainInput"] | components["schemas"]["MeshDomainInput"] | components["schemas"]["GmshDomainInput"] | components["schemas"]["StoredDomainInput"];
        /** @description A homotopy step for control of -div((a + b u^2) grad u) = q on the unit square: three blocks, for control, multiplier and state. Its parts are `schur` and `matching`, the S and D of the Schur approximations S and D S^-1 D', and `reduced`, the last two blocks with -S in the first. */
        DoubleSaddlePointGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "double-saddle-point";
            parameters: {
                /**
                 * @description Cells along each side.
                 * @default 16
                 */
                n: number;
                /**
                 * @description The diffusion at u = 0.
                 * @default 0.01
                 */
                a: number;
                /**
                 * @description Its growth with u^2.
                 * @default 100
                 */
                b: number;
                /**
                 * @description Holds the controls with x <= 1/2 at a bound, which removes them.
                 * @default false
                 */
                active: boolean;
                /**
                 * @description The cost of the control.
                 * @default 0.000001
                 */
                gamma: number;
                /**
                 * @description The inverse step length of the homotopy.
                 * @default 1
                 */
                lambda: number;
                /**
                 * @description The weight of the augmentation.
                 * @default 0.1
                 */
                rho: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description A homotopy step for control of -div((a + b u^2) grad u) = q on the unit square: three blocks, for control, multiplier and state. Its parts are `schur` and `matching`, the S and D of the Schur approximations S and D S^-1 D', and `reduced`, the last two blocks with -S in the first. */
        DoubleSaddlePointGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "double-saddle-point";
            parameters?: {
                /**
                 * @description Cells along each side.
                 * @default 16
                 */
                n?: number;
                /**
                 * @description The diffusion at u = 0.
                 * @default 0.01
                 */
                a?: number;
                /**
                 * @description Its growth with u^2.
                 * @default 100
                 */
                b?: number;
                /**
                 * @description Holds the controls with x <= 1/2 at a bound, which removes them.
                 * @default false
                 */
                active?: boolean;
                /**
                 * @description The cost of the control.
                 * @default 0.000001
                 */
                gamma?: number;
                /**
                 * @description The inverse step length of the homotopy.
                 * @default 1
                 */
                lambda?: number;
                /**
                 * @description The weight of the augmentation.
                 * @default 0.1
                 */
                rho?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description An elastic unit cube clamped at x = 0, by trilinear elements: 3 n (n + 1)^2 unknowns, three to a node. The coefficient is Young’s modulus. Its part `near-nullspace` holds the six rigid-body modes. */
        ElasticityGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "elasticity";
            parameters: {
                /**
                 * @description Elements along each side.
                 * @default 6
                 */
                n: number;
                /**
                 * @description Near 0.5 it is nearly incompressible.
                 * @default 0.3
                 */
                poissonRatio: number;
                /**
                 * @description The diffusion coefficient: 1, a smooth wave, or a chequerboard of four tiles a side.
                 * @default constant
                 * @enum {string}
                 */
                coefficient: "constant" | "smooth" | "jumps";
                /**
                 * @description The largest value of a varying coefficient; the smallest is 1.
                 * @default 100
                 */
                contrast: number;
                /**
                 * @description `random-solution` is A x for a random x, which is then the part `solution`.
                 * @default ones
                 * @enum {string}
                 */
                rhs: "ones" | "random" | "random-solution";
                /**
                 * @description The number of right-hand sides.
                 * @default 1
                 */
                columns: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description An elastic unit cube clamped at x = 0, by trilinear elements: 3 n (n + 1)^2 unknowns, three to a node. The coefficient is Young’s modulus. Its part `near-nullspace` holds the six rigid-body modes. */
        ElasticityGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "elasticity";
            parameters?: {
                /**
                 * @description Elements along each side.
                 * @default 6
                 */
                n?: number;
                /**
                 * @description Near 0.5 it is nearly incompressible.
                 * @default 0.3
                 */
                poissonRatio?: number;
                /**
                 * @description The diffusion coefficient: 1, a smooth wave, or a chequerboard of four tiles a side.
                 * @default constant
                 * @enum {string}
                 */
                coefficient?: "constant" | "smooth" | "jumps";
                /**
                 * @description The largest value of a varying coefficient; the smallest is 1.
                 * @default 100
                 */
                contrast?: number;
                /**
                 * @description `random-solution` is A x for a random x, which is then the part `solution`.
                 * @default ones
                 * @enum {string}
                 */
                rhs?: "ones" | "random" | "random-solution";
                /**
                 * @description The number of right-hand sides.
                 * @default 1
                 */
                columns?: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description ||x - solution|| / ||solution||, for experiments with a known solution. */
        ErrorRuleInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "error";
            /** @description The reference, with a column for each right-hand side. */
            solution: components["schemas"]["VectorsInput"];
            /**
             * @description `energy` is sqrt(e' A e), for a definite matrix.
             * @default euclidean
             * @enum {string}
             */
            norm?: "euclidean" | "energy";
            /**
             * @description Steps between checks, where the figure has to be recomputed from x.
             * @default 1
             */
            checkInterval?: number;
            /**
             * @description The array `history` holds this figure instead of the relative residual.
             * @default false
             */
            inHistory?: boolean;
        };
        FileArray: {
            /** @description The value of the option `variable` that takes it. */
            name: string;
            /**
             * @description If the file declares it.
             * @enum {string}
             */
            form?: "sparse" | "dense" | "vector" | "scalar";
            /**
             * @description Marks the array that was stored, and the right-hand side that evidently goes with it.
             * @enum {string}
             */
            role?: "taken" | "rhs";
        };
        /** @description Nodes with a prescribed state, and no control. */
        FixedNodes: {
            /** @description Counted from 0, or those whose row of the stiffness matrix holds only its diagonal entry. */
            nodes: number[] | "identity-rows";
            /** @description The state at each of them. By default 0, or for identity rows what the source makes it. */
            values?: components["schemas"]["Nodal"];
        };
        /** @description Nodes with a prescribed state, and no control. */
        FixedNodesInput: {
            /** @description Counted from 0, or those whose row of the stiffness matrix holds only its diagonal entry. */
            nodes: number[] | "identity-rows";
            /** @description The state at each of them. By default 0, or for identity rows what the source makes it. */
            values?: components["schemas"]["NodalInput"];
        };
        /** @description CG for a preconditioner that changes from step to step, such as an inner solve. */
        FlexibleCgMethod: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "flexible-cg";
            /** @description The earlier directions kept, two vectors each. `full` keeps up to 1000. By default `1`. */
            depth: number | "full";
            /** @description The restart length: the steps after which the directions are dropped. */
            restart?: number;
            /**
             * @description `standard` is the formula of ordinary CG, for depth 1. It can stall if the preconditioner varies.
             * @default flexible
             * @enum {string}
             */
            beta: "flexible" | "standard";
            /** @description A bound on the condition number of each preconditioned step. The result then gives the guaranteed rate. */
            conditionNumber?: number;
        };
        /** @description CG for a preconditioner that changes from step to step, such as an inner solve. */
        FlexibleCgMethodInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "flexible-cg";
            /** @description The earlier directions kept, two vectors each. `full` keeps up to 1000. By default `1`. */
            depth?: number | "full";
            /** @description The restart length: the steps after which the directions are dropped. */
            restart?: number;
            /**
             * @description `standard` is the formula of ordinary CG, for depth 1. It can stall if the preconditioner varies.
             * @default flexible
             * @enum {string}
             */
            beta?: "flexible" | "standard";
            /** @description A bound on the condition number of each preconditioned step. The result then gives the guaranteed rate. */
            conditionNumber?: number;
        };
        /** @description Control of a Stokes or Oseen flow by a force: minimises the distance of the velocity from a target, and the cost of the force. A velocity holds all its x components, then all its y components. */
        FlowControlProblemInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "flow";
            /** @description Of quadrilaterals or hexahedra, for Q2-Q1 elements with no slip on the whole boundary. */
            domain?: components["schemas"]["DomainInput"];
            /** @description With a domain: the velocity that convects. Without it the flow is one of Stokes. */
            wind?: components["schemas"]["FormulaInput"][];
            /**
             * @description With own matrices it only scales the preconditioner.
             * @default 1
             */
            viscosity?: number;
            /** @description Instead of a domain: diffusion and convection, on the free velocities. */
            stiffness?: components["schemas"]["MatrixInput"];
            /** @description Of the free velocities. */
            mass?: components["schemas"]["MatrixInput"];
            /** @description A row for each pressure node, none left out. */
            divergence?: components["schemas"]["MatrixInput"];
            /** @description Needed unless the method’s `pressure` is nested. */
            pressureMass?: components["schemas"]["MatrixInput"];
            /** @description The Laplacian on the pressure nodes. Needed likewise. */
            pressureStiffness?: components["schemas"]["MatrixInput"];
            /** @description The velocity that is wanted: a vector, or with a domain a formula for each axis. */
            target: components["schemas"]["FormulaInput"][] | components["schemas"]["VectorInput"];
            /** @description The weight of half the squared control. */
            controlCost: number;
        };
        /** @description A number, or a formula in x, y, z and t such as "sin(pi*x)*y^2". */
        Formula: number | string;
        /** @description A number, or a formula in x, y, z and t such as "sin(pi*x)*y^2". */
        FormulaInput: number | string;
        /** @description A model problem. GET /v1/gallery lists them. */
        GalleryMatrix: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            format: "gallery";
        } & (components["schemas"]["Poisson2dGallery"] | components["schemas"]["Poisson3dGallery"] | components["schemas"]["ConvectionDiffusionGallery"] | components["schemas"]["ShiftedLaplacianGallery"] | components["schemas"]["TridiagonalGallery"] | components["schemas"]["DiagonalGallery"] | components["schemas"]["ControlSaddlePointGallery"] | components["schemas"]["NeumannLaplacianGallery"] | components["schemas"]["CurlCurlGallery"] | components["schemas"]["GradientSaddleGallery"] | components["schemas"]["TrilinearDiffusionGallery"] | components["schemas"]["ElasticityGallery"] | components["schemas"]["IrregularPoissonGallery"] | components["schemas"]["StokesGallery"] | components["schemas"]["CavityFlowGallery"] | components["schemas"]["BoundaryObservationGallery"] | components["schemas"]["StateConstraintDiscGallery"] | components["schemas"]["DoubleSaddlePointGallery"] | components["schemas"]["SaddlePointChainGallery"] | components["schemas"]["RandomSaddlePointGallery"] | components["schemas"]["PoroelasticGallery"] | components["schemas"]["TimeHarmonicControlGallery"] | components["schemas"]["TimeHarmonicDiffusionGallery"] | components["schemas"]["PhaseFieldGallery"] | components["schemas"]["JumpDiffusionGallery"] | components["schemas"]["HeatStepGallery"] | components["schemas"]["AdvectionSquareGallery"] | components["schemas"]["AdvectionCubeGallery"] | components["schemas"]["HoneycombGallery"] | components["schemas"]["GaugeLatticeGallery"] | components["schemas"]["LShapeGallery"] | components["schemas"]["CylindricalShellGallery"]);
        /** @description A model problem. GET /v1/gallery lists them. */
        GalleryMatrixInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            format: "gallery";
        } & (components["schemas"]["Poisson2dGalleryInput"] | components["schemas"]["Poisson3dGalleryInput"] | components["schemas"]["ConvectionDiffusionGalleryInput"] | components["schemas"]["ShiftedLaplacianGalleryInput"] | components["schemas"]["TridiagonalGalleryInput"] | components["schemas"]["DiagonalGalleryInput"] | components["schemas"]["ControlSaddlePointGalleryInput"] | components["schemas"]["NeumannLaplacianGalleryInput"] | components["schemas"]["CurlCurlGalleryInput"] | components["schemas"]["GradientSaddleGalleryInput"] | components["schemas"]["TrilinearDiffusionGalleryInput"] | components["schemas"]["ElasticityGalleryInput"] | components["schemas"]["IrregularPoissonGalleryInput"] | components["schemas"]["StokesGalleryInput"] | components["schemas"]["CavityFlowGalleryInput"] | components["schemas"]["BoundaryObservationGalleryInput"] | components["schemas"]["StateConstraintDiscGalleryInput"] | components["schemas"]["DoubleSaddlePointGalleryInput"] | components["schemas"]["SaddlePointChainGalleryInput"] | components["schemas"]["RandomSaddlePointGalleryInput"] | components["schemas"]["PoroelasticGalleryInput"] | components["schemas"]["TimeHarmonicControlGalleryInput"] | components["schemas"]["TimeHarmonicDiffusionGalleryInput"] | components["schemas"]["PhaseFieldGalleryInput"] | components["schemas"]["JumpDiffusionGalleryInput"] | components["schemas"]["HeatStepGalleryInput"] | components["schemas"]["AdvectionSquareGalleryInput"] | components["schemas"]["AdvectionCubeGalleryInput"] | components["schemas"]["HoneycombGalleryInput"] | components["schemas"]["GaugeLatticeGalleryInput"] | components["schemas"]["LShapeGalleryInput"] | components["schemas"]["CylindricalShellGalleryInput"]);
        /** @description Hopping with random phases on a periodic lattice, as in lattice QCD: complex, with point sources. */
        GaugeLatticeGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "gauge-lattice";
            parameters: {
                /**
                 * @description Sites along each side.
                 * @default 24
                 */
                n: number;
                /**
                 * @description The number of right-hand sides.
                 * @default 8
                 */
                columns: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description Hopping with random phases on a periodic lattice, as in lattice QCD: complex, with point sources. */
        GaugeLatticeGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "gauge-lattice";
            parameters?: {
                /**
                 * @description Sites along each side.
                 * @default 24
                 */
                n?: number;
                /**
                 * @description The number of right-hand sides.
                 * @default 8
                 */
                columns?: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description A truncated minimal-residual method for any matrix and any preconditioner, inner solves included. */
        GcgMrMethod: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "gcg-mr";
            /**
             * @description The paper’s algorithms 1 and 2. The second needs a depth of 6 or more, or the delayed update.
             * @default orthogonal-products
             * @enum {string}
             */
            variant: "orthogonal-products" | "orthogonal-directions";
            /** @description The directions kept, two vectors each. `full` keeps up to 1000. By default `30`. */
            depth: number | "full";
            /**
             * @description For `orthogonal-directions`: holds up to twice the depth, and updates x only when that is reached.
             * @default false
             */
            delayedUpdate: boolean;
            /**
             * @description Repeats a step with tighter inner solves when r' A T r is not positive.
             * @default true
             */
            signCheck: boolean;
        };
        /** @description A truncated minimal-residual method for any matrix and any preconditioner, inner solves included. */
        GcgMrMethodInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "gcg-mr";
            /**
             * @description The paper’s algorithms 1 and 2. The second needs a depth of 6 or more, or the delayed update.
             * @default orthogonal-products
             * @enum {string}
             */
            variant?: "orthogonal-products" | "orthogonal-directions";
            /** @description The directions kept, two vectors each. `full` keeps up to 1000. By default `30`. */
            depth?: number | "full";
            /**
             * @description For `orthogonal-directions`: holds up to twice the depth, and updates x only when that is reached.
             * @default false
             */
            delayedUpdate?: boolean;
            /**
             * @description Repeats a step with tighter inner solves when r' A T r is not positive.
             * @default true
             */
            signCheck?: boolean;
        };
        /** @description Restarted GMRES: takes any matrix and any preconditioner, and its residual never rises. */
        GmresMethod: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "gmres";
            /**
             * @description Steps in a cycle. Each stores a vector.
             * @default 30
             */
            restart: number;
            /** @description Lets the preconditioner vary, for twice the storage. By default, whenever it does vary. */
            flexible?: boolean;
            /**
             * @description Of the preconditioner. On the right, the default, GMRES minimises the residual. On the left it minimises the preconditioned one, needs a fixed preconditioner and stores twice as much. The tolerance is on the true residual either way.
             * @enum {string}
             */
            side?: "right" | "left";
        };
        /** @description Restarted GMRES: takes any matrix and any preconditioner, and its residual never rises. */
        GmresMethodInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "gmres";
            /**
             * @description Steps in a cycle. Each stores a vector.
             * @default 30
             */
            restart?: number;
            /** @description Lets the preconditioner vary, for twice the storage. By default, whenever it does vary. */
            flexible?: boolean;
            /**
             * @description Of the preconditioner. On the right, the default, GMRES minimises the residual. On the left it minimises the preconditioned one, needs a fixed preconditioner and stores twice as much. The tolerance is on the true residual either way.
             * @enum {string}
             */
            side?: "right" | "left";
        };
        /** @description A Gmsh mesh. Its physical groups name its regions and the parts of its boundary. */
        GmshDomain: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "gmsh";
            /** @description The content of an ASCII .msh file, version 2.2 or 4.1. */
            text: string;
        };
        /** @description A Gmsh mesh. Its physical groups name its regions and the parts of its boundary. */
        GmshDomainInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "gmsh";
            /** @description The content of an ASCII .msh file, version 2.2 or 4.1. */
            text: string;
        };
        /** @description [I G; G' 0] for the gradient G of a square grid: indefinite and singular. */
        GradientSaddleGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "gradient-saddle";
            parameters: {
                /**
                 * @description Grid nodes along each side.
                 * @default 16
                 */
                n: number;
                /**
                 * @description The right-hand side is A u + noise ||A u|| v for random u and v. Any noise leaves it without a solution.
                 * @default 0
                 */
                noise: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description [I G; G' 0] for the gradient G of a square grid: indefinite and singular. */
        GradientSaddleGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "gradient-saddle";
            parameters?: {
                /**
                 * @description Grid nodes along each side.
                 * @default 16
                 */
                n?: number;
                /**
                 * @description The right-hand side is A u + noise ||A u|| v for random u and v. Any noise leaves it without a solution.
                 * @default 0
                 */
                noise?: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description A time step of the heat equation from a hot disc, by linear elements. The right-hand side of a step from u is the part `explicit` times u plus the part `load`, and the first u is `initial`. The parts `element-nodes`, `element-matrices` and `coarse` are what two-level takes. */
        HeatStepGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "heat-step";
            parameters: {
                /**
                 * @description Squares along each side: (cells - 1)^2 unknowns.
                 * @default 24
                 */
                cells: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description A time step of the heat equation from a hot disc, by linear elements. The right-hand side of a step from u is the part `explicit` times u plus the part `load`, and the first u is `initial`. The parts `element-nodes`, `element-matrices` and `coarse` are what two-level takes. */
        HeatStepGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "heat-step";
            parameters?: {
                /**
                 * @description Squares along each side: (cells - 1)^2 unknowns.
                 * @default 24
                 */
                cells?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description Hopping on a sheet of graphene at a complex energy: complex symmetric, with random right-hand sides. */
        HoneycombGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "honeycomb";
            parameters: {
                /**
                 * @description Sites along each side.
                 * @default 24
                 */
                n: number;
                /**
                 * @description The number of right-hand sides.
                 * @default 8
                 */
                columns: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description Hopping on a sheet of graphene at a complex energy: complex symmetric, with random right-hand sides. */
        HoneycombGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "honeycomb";
            parameters?: {
                /**
                 * @description Sites along each side.
                 * @default 24
                 */
                n?: number;
                /**
                 * @description The number of right-hand sides.
                 * @default 8
                 */
                columns?: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description Incomplete Cholesky, for symmetric (Hermitian) positive definite matrices. */
        IcPreconditioner: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "ic";
            /**
             * @description Factorises A + shift diag(A). It is raised while a pivot fails.
             * @default 0
             */
            shift: number;
            /** @description Keeps fill, but drops an entry below this share of the 1-norm of its column from the diagonal down. Without it, IC(0). */
            dropTolerance?: number;
            /** @description With dropTolerance: the maximum fill ratio, nnz of the factors over nnz of the matrix. By default 10. */
            fillLimit?: number;
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["Matrix"];
        };
        /** @description Incomplete Cholesky, for symmetric (Hermitian) positive definite matrices. */
        IcPreconditionerInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "ic";
            /**
             * @description Factorises A + shift diag(A). It is raised while a pivot fails.
             * @default 0
             */
            shift?: number;
            /** @description Keeps fill, but drops an entry below this share of the 1-norm of its column from the diagonal down. Without it, IC(0). */
            dropTolerance?: number;
            /** @description With dropTolerance: the maximum fill ratio, nnz of the factors over nnz of the matrix. By default 10. */
            fillLimit?: number;
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["MatrixInput"];
        };
        /** @description Incomplete LU, for nonsymmetric matrices with a strong diagonal, or with dropTolerance for any. */
        IluPreconditioner: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "ilu";
            /**
             * @description Factorises A + shift diag(A).
             * @default 0
             */
            shift: number;
            /** @description Scales, pivots and keeps fill, but drops an entry below this share of the 2-norm of its row. Without it, ILU(0). */
            dropTolerance?: number;
            /** @description With dropTolerance: the maximum fill ratio, nnz of the factors over nnz of the matrix. By default 10. */
            fillLimit?: number;
            /** @description For ILU(0): the number of diagonal blocks. Factorises them side by side, and keeps real factors in single precision. A few more steps, but far quicker ones. */
            parts?: number;
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["Matrix"];
        };
        /** @description Incomplete LU, for nonsymmetric matrices with a strong diagonal, or with dropTolerance for any. */
        IluPreconditionerInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "ilu";
            /**
             * @description Factorises A + shift diag(A).
             * @default 0
             */
            shift?: number;
            /** @description Scales, pivots and keeps fill, but drops an entry below this share of the 2-norm of its row. Without it, ILU(0). */
            dropTolerance?: number;
            /** @description With dropTolerance: the maximum fill ratio, nnz of the factors over nnz of the matrix. By default 10. */
            fillLimit?: number;
            /** @description For ILU(0): the number of diagonal blocks. Factorises them side by side, and keeps real factors in single precision. A few more steps, but far quicker ones. */
            parts?: number;
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["MatrixInput"];
        };
        /** @description ||r|| / ||r0||, relative to the residual of x0. */
        InitialResidualRuleInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "initial-residual";
            /**
             * @description Steps between checks, where the figure has to be recomputed from x.
             * @default 1
             */
            checkInterval?: number;
            /**
             * @description The array `history` holds this figure instead of the relative residual.
             * @default false
             */
            inHistory?: boolean;
        };
        InlineArray: components["schemas"]["InlineVector"] | {
            columns: components["schemas"]["InlineVector"][];
        };
        InlineVector: number[] | {
            real: number[];
            imag: number[];
        };
        /** @description For any mix of bounds and a sparsity cost, steady or in time, and for quadratic programs: 10 to 30 Newton steps, however many bounds are met. */
        InteriorPointControlMethod: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "interior-point";
            /**
             * @description direct factorises each Newton system, and is the default where that is cheap. The next three are the paper's P1 (with MINRES), P2 and P3 (with GMRES), for a control and an observation everywhere. reduced-hessian takes any, and needs a regular K.
             * @enum {string}
             */
            preconditioner?: "direct" | "block-diagonal" | "block-triangular" | "reordered-triangular" | "reduced-hessian";
            /** @description Of each Krylov solve, on a weighted residual. By default 1e-6. */
            innerTolerance?: number;
            /**
             * @description Of the preconditioner in GMRES. On the right, the default, innerTolerance bounds the equilibrated residual, and on the left the preconditioned one, which is less safe.
             * @enum {string}
             */
            side?: "right" | "left";
            /**
             * @description What is added to K in the Schur approximation: a multiple of M's diagonal, which keeps K symmetric and suits multigrid, or as in the paper of all of M, the default for a nonsymmetric K.
             * @enum {string}
             */
            matching?: "diagonal" | "full";
            /** @description Stands for the inverse of K plus a multiple of M, at each time step. By default amg for a large diffusion problem, unless state bounds call for factors, and else direct. */
            stiffnessPreconditioner?: components["schemas"]["NestedPreconditioner"];
            /** @description For the two leading blocks, M plus a diagonal, in place of Chebyshev iteration: jacobi, amg or direct. */
            massPreconditioner?: components["schemas"]["NestedPreconditioner"];
            /** @description On M and the leading blocks. By default 20 for reordered-triangular and else 5, or more if the spectrum is wide. */
            chebyshevSteps?: number;
            /** @description Holds the eigenvalues of diag(M)^-1 M. By default it follows from the element, or is estimated. */
            massSpectrum?: [
                number,
                number
            ];
            /** @description sigma, the factor on the barrier at each step. Without it a predictor and a corrector choose it. */
            centring?: number;
            /**
             * @description The share of the way to a bound that a step may go.
             * @default 0.995
             */
            stepFactor: number;
            /**
             * @description scaled starts from the optimum without bounds; midpoint between the bounds, with multipliers of 1.
             * @default scaled
             * @enum {string}
             */
            firstIterate: "scaled" | "midpoint";
            /** @description mu at the start. By default it follows from the objective, and is 1 for midpoint. */
            initialBarrier?: number;
            /**
             * @description When the barrier steps end: on the duality gap over the objective, or as in the paper on ||mu - s z||, which says little of optimality and implies a centring of 0.1.
             * @default gap
             * @enum {string}
             */
            stoppingRule: "gap" | "centrality";
            /**
             * @description For the figure of the stopping rule.
             * @default 0.000001
             */
            gapTolerance: number;
            /** @description The rule also waits for this 2-norm of the equations’ residual. By default, for its fall by gapTolerance. */
            primalTolerance?: number;
            /** @description The same for the gradient of the Lagrangian. */
            dualTolerance?: number;
            /**
             * @description Once the rule is met, active-set steps and any further barrier steps go on to the tolerance. Otherwise the method ends there.
             * @default true
             */
            polish: boolean;
        };
        /** @description For any mix of bounds and a sparsity cost, steady or in time, and for quadratic programs: 10 to 30 Newton steps, however many bounds are met. */
        InteriorPointControlMethodInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "interior-point";
            /**
             * @description direct factorises each Newton system, and is the default where that is cheap. The next three are the paper's P1 (with MINRES), P2 and P3 (with GMRES), for a control and an observation everywhere. reduced-hessian takes any, and needs a regular K.
             * @enum {string}
             */
            preconditioner?: "direct" | "block-diagonal" | "block-triangular" | "reordered-triangular" | "reduced-hessian";
            /** @description Of each Krylov solve, on a weighted residual. By default 1e-6. */
            innerTolerance?: number;
            /**
             * @description Of the preconditioner in GMRES. On the right, the default, innerTolerance bounds the equilibrated residual, and on the left the preconditioned one, which is less safe.
             * @enum {string}
             */
            side?: "right" | "left";
            /**
             * @description What is added to K in the Schur approximation: a multiple of M's diagonal, which keeps K symmetric and suits multigrid, or as in the paper of all of M, the default for a nonsymmetric K.
             * @enum {string}
             */
            matching?: "diagonal" | "full";
            /** @description Stands for the inverse of K plus a multiple of M, at each time step. By default amg for a large diffusion problem, unless state bounds call for factors, and else direct. */
            stiffnessPreconditioner?: components["schemas"]["NestedPreconditionerInput"];
            /** @description For the two leading blocks, M plus a diagonal, in place of Chebyshev iteration: jacobi, amg or direct. */
            massPreconditioner?: components["schemas"]["NestedPreconditionerInput"];
            /** @description On M and the leading blocks. By default 20 for reordered-triangular and else 5, or more if the spectrum is wide. */
            chebyshevSteps?: number;
            /** @description Holds the eigenvalues of diag(M)^-1 M. By default it follows from the element, or is estimated. */
            massSpectrum?: [
                number,
                number
            ];
            /** @description sigma, the factor on the barrier at each step. Without it a predictor and a corrector choose it. */
            centring?: number;
            /**
             * @description The share of the way to a bound that a step may go.
             * @default 0.995
             */
            stepFactor?: number;
            /**
             * @description scaled starts from the optimum without bounds; midpoint between the bounds, with multipliers of 1.
             * @default scaled
             * @enum {string}
             */
            firstIterate?: "scaled" | "midpoint";
            /** @description mu at the start. By default it follows from the objective, and is 1 for midpoint. */
            initialBarrier?: number;
            /**
             * @description When the barrier steps end: on the duality gap over the objective, or as in the paper on ||mu - s z||, which says little of optimality and implies a centring of 0.1.
             * @default gap
             * @enum {string}
             */
            stoppingRule?: "gap" | "centrality";
            /**
             * @description For the figure of the stopping rule.
             * @default 0.000001
             */
            gapTolerance?: number;
            /** @description The rule also waits for this 2-norm of the equations’ residual. By default, for its fall by gapTolerance. */
            primalTolerance?: number;
            /** @description The same for the gradient of the Lagrangian. */
            dualTolerance?: number;
            /**
             * @description Once the rule is met, active-set steps and any further barrier steps go on to the tolerance. Otherwise the method ends there.
             * @default true
             */
            polish?: boolean;
        };
        /** @description Diffusion on the unit square by linear elements on a randomly perturbed and randomly cut grid: n^2 unknowns, positive definite. */
        IrregularPoissonGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "irregular-poisson";
            parameters: {
                /**
                 * @description Interior grid points along each side; h = 1 / (n + 1).
                 * @default 32
                 */
                n: number;
                /**
                 * @description The diffusion coefficient: 1, a smooth wave, or a chequerboard of four tiles a side.
                 * @default constant
                 * @enum {string}
                 */
                coefficient: "constant" | "smooth" | "jumps";
                /**
                 * @description The largest value of a varying coefficient; the smallest is 1.
                 * @default 100
                 */
                contrast: number;
                /**
                 * @description Numbers the unknowns in a random order.
                 * @default true
                 */
                shuffle: boolean;
                /**
                 * @description `random-solution` is A x for a random x, which is then the part `solution`.
                 * @default ones
                 * @enum {string}
                 */
                rhs: "ones" | "random" | "random-solution";
                /**
                 * @description The number of right-hand sides.
                 * @default 1
                 */
                columns: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description Diffusion on the unit square by linear elements on a randomly perturbed and randomly cut grid: n^2 unknowns, positive definite. */
        IrregularPoissonGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "irregular-poisson";
            parameters?: {
                /**
                 * @description Interior grid points along each side; h = 1 / (n + 1).
                 * @default 32
                 */
                n?: number;
                /**
                 * @description The diffusion coefficient: 1, a smooth wave, or a chequerboard of four tiles a side.
                 * @default constant
                 * @enum {string}
                 */
                coefficient?: "constant" | "smooth" | "jumps";
                /**
                 * @description The largest value of a varying coefficient; the smallest is 1.
                 * @default 100
                 */
                contrast?: number;
                /**
                 * @description Numbers the unknowns in a random order.
                 * @default true
                 */
                shuffle?: boolean;
                /**
                 * @description `random-solution` is A x for a random x, which is then the part `solution`.
                 * @default ones
                 * @enum {string}
                 */
                rhs?: "ones" | "random" | "random-solution";
                /**
                 * @description The number of right-hand sides.
                 * @default 1
                 */
                columns?: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description Divides by the diagonal: next to free, and it undoes poor scaling. */
        JacobiPreconditioner: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "jacobi";
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["Matrix"];
        };
        /** @description Divides by the diagonal: next to free, and it undoes poor scaling. */
        JacobiPreconditionerInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "jacobi";
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["MatrixInput"];
        };
        Job: components["schemas"]["SolveJob"] | components["schemas"]["ControlJob"] | components["schemas"]["AnalyzeJob"];
        /** @enum {string} */
        JobState: "queued" | "running" | "finished" | "failed" | "cancelled";
        /** @enum {string} */
        JobStateInput: "queued" | "running" | "finished" | "failed" | "cancelled";
        JobSummary: {
            id: string;
            /** @description The route that made it: solve, control or analyze. */
            kind: string;
            label?: string;
            state: components["schemas"]["JobState"];
            /** Format: date-time */
            createdAt: string;
            /** Format: date-time */
            startedAt?: string;
            /** Format: date-time */
            finishedAt?: string;
            /** @description That of its result. */
            status?: string;
            /** @description Its size: the rows of x or of the state, or those of its matrix. */
            unknowns?: number;
            /** @description The type of the method that ran. */
            method?: string;
            /** @description The type of the preconditioner that ran. */
            preconditioner?: string;
            /** @description The processor time of its last run, over all threads. */
            processorSeconds?: number;
            /** @description What /v1/jobs/{id}/arrays/{name} offers. */
            arrays?: string[];
            error?: components["schemas"]["Problem"];
        };
        JobVector: components["schemas"]["StoredVector"];
        JobVectorInput: {
            /** @description One of your finished jobs. */
            job: string;
            /**
             * @description One of its `arrays`.
             * @default x
             */
            array?: string;
        };
        /** @description Diffusion by linear elements, with a jump on [0.5, 0.75]^2 and a source of 1. The parts `element-nodes`, `element-matrices` and `coarse` are what two-level takes. */
        JumpDiffusionGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "jump-diffusion";
            parameters: {
                /**
                 * @description Squares along each side: (cells - 1)^2 unknowns.
                 * @default 24
                 */
                cells: number;
                /**
                 * @description The coefficient on the inner square; it is 1 elsewhere.
                 * @default 1000
                 */
                jump: number;
                /**
                 * @description The factor on the diffusion along y.
                 * @default 1
                 */
                anisotropy: number;
                /**
                 * @description The coefficient of du/dx.
                 * @default 0
                 */
                wind: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description Diffusion by linear elements, with a jump on [0.5, 0.75]^2 and a source of 1. The parts `element-nodes`, `element-matrices` and `coarse` are what two-level takes. */
        JumpDiffusionGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "jump-diffusion";
            parameters?: {
                /**
                 * @description Squares along each side: (cells - 1)^2 unknowns.
                 * @default 24
                 */
                cells?: number;
                /**
                 * @description The coefficient on the inner square; it is 1 elsewhere.
                 * @default 1000
                 */
                jump?: number;
                /**
                 * @description The factor on the diffusion along y.
                 * @default 1
                 */
                anisotropy?: number;
                /**
                 * @description The coefficient of du/dx.
                 * @default 0
                 */
                wind?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description An inner iterative solve. It varies, so the outer method is flexible-cg, steepest-descent, gmres or gcg-mr. */
        KrylovPreconditioner: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "krylov";
            /** @description `auto` is flexible CG under a method for definite matrices, and otherwise GMRES. By default `{"type":"auto"}`. */
            method: components["schemas"]["NestedMethod"];
            /** @description That of the inner solve. It may be krylov again. By default `{"type":"auto"}`. */
            preconditioner: components["schemas"]["NestedPreconditioner"];
            /**
             * @description On the inner relative residual.
             * @default 0.1
             */
            tolerance: number;
            /**
             * @description For each inner solve.
             * @default 100
             */
            maxIterations: number;
            /** @description A fixed number of steps, instead of tolerance and maxIterations. */
            steps?: number;
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["Matrix"];
        };
        /** @description An inner iterative solve. It varies, so the outer method is flexible-cg, steepest-descent, gmres or gcg-mr. */
        KrylovPreconditionerInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "krylov";
            /** @description `auto` is flexible CG under a method for definite matrices, and otherwise GMRES. */
            method?: components["schemas"]["NestedMethodInput"];
            /** @description That of the inner solve. It may be krylov again. */
            preconditioner?: components["schemas"]["NestedPreconditionerInput"];
            /**
             * @description On the inner relative residual.
             * @default 0.1
             */
            tolerance?: number;
            /**
             * @description For each inner solve.
             * @default 100
             */
            maxIterations?: number;
            /** @description A fixed number of steps, instead of tolerance and maxIterations. */
            steps?: number;
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["MatrixInput"];
        };
        /** @description The cube [-1, 1]^3 without (0, 1]^3, by trilinear elements. The matrix is that of one time step of diffusion. The control problem reaction-diffusion takes the parts `stiffness`, `mass`, `surface-mass` and `target`; `points` has the coordinates. */
        LShapeGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "l-shape";
            parameters: {
                /**
                 * @description Elements along a unit length.
                 * @default 2
                 */
                n: number;
                /**
                 * @description Time steps up to t = 1. The target has a column for each.
                 * @default 20
                 */
                steps: number;
                /**
                 * @description 0.7 on [0, 0.5]^3 and 0.2 elsewhere, or t |sin(2xyz) cos(2xyz)|.
                 * @default box
                 * @enum {string}
                 */
                target: "box" | "wave";
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description The cube [-1, 1]^3 without (0, 1]^3, by trilinear elements. The matrix is that of one time step of diffusion. The control problem reaction-diffusion takes the parts `stiffness`, `mass`, `surface-mass` and `target`; `points` has the coordinates. */
        LShapeGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "l-shape";
            parameters?: {
                /**
                 * @description Elements along a unit length.
                 * @default 2
                 */
                n?: number;
                /**
                 * @description Time steps up to t = 1. The target has a column for each.
                 * @default 20
                 */
                steps?: number;
                /**
                 * @description 0.7 on [0, 0.5]^3 and 0.2 elsewhere, or t |sin(2xyz) cos(2xyz)|.
                 * @default box
                 * @enum {string}
                 */
                target?: "box" | "wave";
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description Minimises (y - target)' Q (y - target) / 2 + controlCost u' R u / 2 + sparsityCost sum(r_i |u_i|) with K y = B u + source, within any bounds on the control u and the state y. Q, R and B are the mass matrix unless given. */
        LinearQuadraticControlProblem: {
            /** @constant */
            type: "linear-quadratic";
            /** @description K: square, and not necessarily symmetric. */
            stiffness?: components["schemas"]["Matrix"];
            /** @description M: symmetric positive definite, consistent or diagonal. */
            mass?: components["schemas"]["Matrix"];
            /** @description B in K y = B u + source: n x m, for m controls. By default M. */
            controlMatrix?: components["schemas"]["Matrix"];
            /** @description Instead of the matrices: linear finite elements on this mesh. */
            domain?: components["schemas"]["Domain"];
            coefficients?: components["schemas"]["Coefficients"];
            /** @description With a domain. Parts that it leaves out have no flux, and where two Dirichlet parts meet the later holds. By default the state is 0 on the whole boundary. */
            boundary?: components["schemas"]["BoundaryCondition"][];
            fixed?: components["schemas"]["FixedNodes"];
            /**
             * @description Replaces M by the diagonal matrix of its row sums.
             * @default false
             */
            lumpMass: boolean;
            /** @description Q: symmetric positive semidefinite. By default M. */
            observationMatrix?: components["schemas"]["Matrix"];
            /** @description R: m x m, symmetric positive definite. By default M, so it is needed if m is not n. */
            controlMass?: components["schemas"]["Matrix"];
            observation?: components["schemas"]["ObservationPlace"];
            control?: components["schemas"]["ControlPlace"];
            /** @description The state that is wanted. Required, unless targetLoad is given. With sensors it may be a value for each. */
            target?: components["schemas"]["Nodal"];
            /** @description Q times the target, in its place. The objective then lacks its constant term. */
            targetLoad?: components["schemas"]["Vector"];
            /** @description With own matrices, the vector in K y = B u + source. With a domain, the source function. */
            source?: components["schemas"]["Nodal"] | components["schemas"]["PiecewiseField"];
            /** @description The weight of half the squared control. */
            controlCost: number;
            /**
             * @description The weight of sum(r_i |u_i|), where r holds the row sums of R.
             * @default 0
             */
            sparsityCost: number;
            controlBounds?: components["schemas"]["Bounds"];
            stateBounds?: components["schemas"]["Bounds"];
        };
        /** @description Minimises (y - target)' Q (y - target) / 2 + controlCost u' R u / 2 + sparsityCost sum(r_i |u_i|) with K y = B u + source, within any bounds on the control u and the state y. Q, R and B are the mass matrix unless given. */
        LinearQuadraticControlProblemInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "linear-quadratic";
            /** @description K: square, and not necessarily symmetric. */
            stiffness?: components["schemas"]["MatrixInput"];
            /** @description M: symmetric positive definite, consistent or diagonal. */
            mass?: components["schemas"]["MatrixInput"];
            /** @description B in K y = B u + source: n x m, for m controls. By default M. */
            controlMatrix?: components["schemas"]["MatrixInput"];
            /** @description Instead of the matrices: linear finite elements on this mesh. */
            domain?: components["schemas"]["DomainInput"];
            coefficients?: components["schemas"]["CoefficientsInput"];
            /** @description With a domain. Parts that it leaves out have no flux, and where two Dirichlet parts meet the later holds. By default the state is 0 on the whole boundary. */
            boundary?: components["schemas"]["BoundaryConditionInput"][];
            fixed?: components["schemas"]["FixedNodesInput"];
            /**
             * @description Replaces M by the diagonal matrix of its row sums.
             * @default false
             */
            lumpMass?: boolean;
            /** @description Q: symmetric positive semidefinite. By default M. */
            observationMatrix?: components["schemas"]["MatrixInput"];
            /** @description R: m x m, symmetric positive definite. By default M, so it is needed if m is not n. */
            controlMass?: components["schemas"]["MatrixInput"];
            observation?: components["schemas"]["ObservationPlaceInput"];
            control?: components["schemas"]["ControlPlaceInput"];
            /** @description The state that is wanted. Required, unless targetLoad is given. With sensors it may be a value for each. */
            target?: components["schemas"]["NodalInput"];
            /** @description Q times the target, in its place. The objective then lacks its constant term. */
            targetLoad?: components["schemas"]["VectorInput"];
            /** @description With own matrices, the vector in K y = B u + source. With a domain, the source function. */
            source?: components["schemas"]["NodalInput"] | components["schemas"]["PiecewiseFieldInput"];
            /** @description The weight of half the squared control. */
            controlCost: number;
            /**
             * @description The weight of sum(r_i |u_i|), where r holds the row sums of R.
             * @default 0
             */
            sparsityCost?: number;
            controlBounds?: components["schemas"]["BoundsInput"];
            stateBounds?: components["schemas"]["BoundsInput"];
        };
        ListedOption: {
            /** @description What it is and when it suits. */
            description: string;
            paper?: string;
            /** @description A request to try. */
            example: {
                [key: string]: unknown;
            };
            type: string;
            /** @description The JSON Schema of each option. */
            options: {
                [key: string]: unknown;
            };
        };
        ListedProblem: {
            /** @description What it is and when it suits. */
            description: string;
            paper?: string;
            /** @description A request to try. */
            example: {
                [key: string]: unknown;
            };
            name: string;
            /** @description The JSON Schema of each parameter. */
            parameters: {
                [key: string]: unknown;
            };
        };
        /** @description Least squares for any matrix: rectangular, singular or nonsymmetric. Without a preconditioner and from zero it finds the x of least norm. The preconditioner jacobi scales the columns. */
        LsmrMethod: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "lsmr";
            /**
             * @description Minimises ||b - A x||^2 + damping^2 ||x||^2.
             * @default 0
             */
            damping: number;
        };
        /** @description Least squares for any matrix: rectangular, singular or nonsymmetric. Without a preconditioner and from zero it finds the x of least norm. The preconditioner jacobi scales the columns. */
        LsmrMethodInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "lsmr";
            /**
             * @description Minimises ||b - A x||^2 + damping^2 ||x||^2.
             * @default 0
             */
            damping?: number;
        };
        MacroElements: {
            /** @description A row for each element: its unknowns from 0, at most 128. -1 marks an eliminated node, and pads a smaller element. */
            nodes: number[][] | components["schemas"]["Matrix"];
            /** @description A row for each element: its dense matrix, row by row. Together they add up to the matrix. */
            matrices?: number[][] | components["schemas"]["Matrix"];
        };
        MacroElementsInput: {
            /** @description A row for each element: its unknowns from 0, at most 128. -1 marks an eliminated node, and pads a smaller element. */
            nodes: number[][] | components["schemas"]["MatrixInput"];
            /** @description A row for each element: its dense matrix, row by row. Together they add up to the matrix. */
            matrices?: number[][] | components["schemas"]["MatrixInput"];
        };
        Matrix: components["schemas"]["DenseMatrix"] | components["schemas"]["CsrMatrix"] | components["schemas"]["CscMatrix"] | components["schemas"]["CooMatrix"] | components["schemas"]["StoredMatrix"] | components["schemas"]["GalleryMatrix"] | components["schemas"]["BlocksMatrix"] | components["schemas"]["MatrixSum"] | components["schemas"]["Submatrix"];
        MatrixInput: components["schemas"]["DenseMatrixInput"] | components["schemas"]["CsrMatrixInput"] | components["schemas"]["CscMatrixInput"] | components["schemas"]["CooMatrixInput"] | components["schemas"]["StoredMatrixInput"] | components["schemas"]["GalleryMatrixInput"] | components["schemas"]["BlocksMatrixInput"] | components["schemas"]["MatrixSumInput"] | components["schemas"]["SubmatrixInput"];
        /** @description A linear combination of matrices of one shape. */
        MatrixSum: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            format: "sum";
            terms: {
                /** @description A real or complex factor on the matrix. By default `1`. */
                scale: number | {
                    /** @default 0 */
                    real: number;
                    /** @default 0 */
                    imag: number;
                };
                matrix: components["schemas"]["NestedOperand"];
            }[];
        };
        /** @description A linear combination of matrices of one shape. */
        MatrixSumInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            format: "sum";
            terms: {
                /** @description A real or complex factor on the matrix. By default `1`. */
                scale?: number | {
                    /** @default 0 */
                    real?: number;
                    /** @default 0 */
                    imag?: number;
                };
                matrix: components["schemas"]["NestedOperandInput"];
            }[];
        };
        /** @description Your own mesh, with cells of one kind. */
        MeshDomain: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "mesh";
            /** @description A row of 2 or 3 coordinates for each node. */
            points: number[][];
            /** @description A row of nodes for each triangle, quadrilateral, tetrahedron or hexahedron, in the order of VTK. */
            cells: number[][];
            /** @description Named parts of the boundary, each with a row of nodes for every edge (2D) or face (3D). */
            boundaries?: {
                [key: string]: number[][];
            };
            /** @description Named parts of the mesh, each with the numbers of its cells. */
            regions?: {
                [key: string]: number[];
            };
            /**
             * @description The number of the first node, and of the first cell.
             * @default 0
             * @enum {number}
             */
            base: 0 | 1;
        };
        /** @description Your own mesh, with cells of one kind. */
        MeshDomainInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "mesh";
            /** @description A row of 2 or 3 coordinates for each node. */
            points: number[][];
            /** @description A row of nodes for each triangle, quadrilateral, tetrahedron or hexahedron, in the order of VTK. */
            cells: number[][];
            /** @description Named parts of the boundary, each with a row of nodes for every edge (2D) or face (3D). */
            boundaries?: {
                [key: string]: number[][];
            };
            /** @description Named parts of the mesh, each with the numbers of its cells. */
            regions?: {
                [key: string]: number[];
            };
            /**
             * @description The number of the first node, and of the first cell.
             * @default 0
             * @enum {number}
             */
            base?: 0 | 1;
        };
        MeshInfo: {
            /** @enum {string} */
            element: "triangle" | "quadrilateral" | "tetrahedron" | "hexahedron";
            nodes: number;
            cells: number;
            regions: string[];
            boundaries: string[];
        };
        /** @description GET /v1/methods says when each suits. */
        Method: components["schemas"]["AutoMethod"] | components["schemas"]["CgMethod"] | components["schemas"]["GmresMethod"] | components["schemas"]["ChebyshevMethod"] | components["schemas"]["LsmrMethod"] | components["schemas"]["MinresMethod"] | components["schemas"]["BicgMethod"] | components["schemas"]["QmrMethod"] | components["schemas"]["BicgstabMethod"] | components["schemas"]["DirectMethod"] | components["schemas"]["PsdiMethod"] | components["schemas"]["Psdi1dMethod"] | components["schemas"]["FlexibleCgMethod"] | components["schemas"]["SteepestDescentMethod"] | components["schemas"]["GcgMrMethod"] | components["schemas"]["BramblePasciakCgMethod"] | components["schemas"]["BlockCgMethod"] | components["schemas"]["BlockMinresMethod"];
        /** @description GET /v1/methods says when each suits. */
        MethodInput: components["schemas"]["AutoMethodInput"] | components["schemas"]["CgMethodInput"] | components["schemas"]["GmresMethodInput"] | components["schemas"]["ChebyshevMethodInput"] | components["schemas"]["LsmrMethodInput"] | components["schemas"]["MinresMethodInput"] | components["schemas"]["BicgMethodInput"] | components["schemas"]["QmrMethodInput"] | components["schemas"]["BicgstabMethodInput"] | components["schemas"]["DirectMethodInput"] | components["schemas"]["PsdiMethodInput"] | components["schemas"]["Psdi1dMethodInput"] | components["schemas"]["FlexibleCgMethodInput"] | components["schemas"]["SteepestDescentMethodInput"] | components["schemas"]["GcgMrMethodInput"] | components["schemas"]["BramblePasciakCgMethodInput"] | components["schemas"]["BlockCgMethodInput"] | components["schemas"]["BlockMinresMethodInput"];
        /** @description For symmetric (Hermitian) matrices, definite, indefinite or singular, with a positive definite preconditioner. A system with no solution ends as least squares. */
        MinresMethod: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "minres";
            /**
             * @description What a system with no solution gets: the least 2-norm of the residual, or, for less work, the least norm weighted by the preconditioner. By default `ordinary` if the preconditioner is auto.
             * @enum {string}
             */
            leastSquares?: "ordinary" | "weighted";
            /** @description Vectors that span the null space, or `detect` to look for up to 15. The answer is then the ordinary least-squares solution of least norm, whatever the preconditioner. */
            nullSpace?: "detect" | components["schemas"]["Vectors"];
            /** @description The restart length, in steps. */
            restart?: number;
            /** @description Starts afresh after these steps. */
            restartAt?: number[];
            /** @description Starts afresh when a singular system levels off, which takes the stopping rule weighted further. */
            autoRestart?: {
                /**
                 * @description Steps between looks at ||A T r|| / ||A T b||.
                 * @default 20
                 */
                window: number;
                /** @description One for each restart: it comes when that figure has moved by less than this. By default `[1e-9,1e-11]`. */
                epsilons: number[];
            };
        };
        /** @description For symmetric (Hermitian) matrices, definite, indefinite or singular, with a positive definite preconditioner. A system with no solution ends as least squares. */
        MinresMethodInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "minres";
            /**
             * @description What a system with no solution gets: the least 2-norm of the residual, or, for less work, the least norm weighted by the preconditioner. By default `ordinary` if the preconditioner is auto.
             * @enum {string}
             */
            leastSquares?: "ordinary" | "weighted";
            /** @description Vectors that span the null space, or `detect` to look for up to 15. The answer is then the ordinary least-squares solution of least norm, whatever the preconditioner. */
            nullSpace?: "detect" | components["schemas"]["VectorsInput"];
            /** @description The restart length, in steps. */
            restart?: number;
            /** @description Starts afresh after these steps. */
            restartAt?: number[];
            /** @description Starts afresh when a singular system levels off, which takes the stopping rule weighted further. */
            autoRestart?: {
                /**
                 * @description Steps between looks at ||A T r|| / ||A T b||.
                 * @default 20
                 */
                window?: number;
                /** @description One for each restart: it comes when that figure has moved by less than this. By default `[1e-9,1e-11]`. */
                epsilons?: number[];
            };
        };
        /** @description For bounds on the state. Without options it shifts and stiffens a penalty until they hold, and treats all other constraints too. With `penalty` it solves that penalised problem, and reports the violation. */
        MoreauYosidaControlMethod: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "moreau-yosida";
            /** @description Solves the problem with v' M v / (2 penalty) in place of the bounds, where v is their violation. Any option below implies 1e-6. */
            penalty?: number;
            /**
             * @description By default minres.
             * @enum {string}
             */
            solver?: "minres" | "bramble-pasciak-cg";
            /** @description For bramble-pasciak-cg: the factor that brings the preconditioner of M below M. By default 0.9. */
            scaling?: number;
            /** @description Stands for the inverse of K, or of K plus a multiple of M. By default amg for a large diffusion problem, and else direct. */
            stiffnessPreconditioner?: components["schemas"]["NestedPreconditioner"];
            /** @description Takes the place of Chebyshev iteration on M, as direct does for exact solves. */
            massPreconditioner?: components["schemas"]["NestedPreconditioner"];
            /** @description On M. By default 10, or more if its spectrum is wide. */
            chebyshevSteps?: number;
            /** @description Bounds on the eigenvalues of diag(M)^-1 M. By default those of the element, or an estimate. */
            massSpectrum?: [
                number,
                number
            ];
            /** @description Of each solve; by default 1e-6. Further solves refine the last until the tolerance is met. */
            innerTolerance?: number;
            /**
             * @description By default a solve corrects the previous iterate, and innerTolerance is relative to its residual.
             * @enum {string}
             */
            innerStart?: "previous" | "zero";
            /**
             * @description The Schur approximation. stiffness is K M^-1 K', set up once and weak for a small cost; matching, the default, adds a multiple of M to K. consistent is its nonsymmetric form, and the default for a mass matrix that is not diagonal.
             * @enum {string}
             */
            schur?: "matching" | "stiffness" | "consistent";
            /** @description Nested iteration on a box with formulas: this many meshes, each twice as fine. */
            levels?: number;
            /** @description Nested iteration on your own levels, the coarsest first. */
            coarseLevels?: components["schemas"]["CoarseControlLevel"][];
        };
        /** @description For bounds on the state. Without options it shifts and stiffens a penalty until they hold, and treats all other constraints too. With `penalty` it solves that penalised problem, and reports the violation. */
        MoreauYosidaControlMethodInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "moreau-yosida";
            /** @description Solves the problem with v' M v / (2 penalty) in place of the bounds, where v is their violation. Any option below implies 1e-6. */
            penalty?: number;
            /**
             * @description By default minres.
             * @enum {string}
             */
            solver?: "minres" | "bramble-pasciak-cg";
            /** @description For bramble-pasciak-cg: the factor that brings the preconditioner of M below M. By default 0.9. */
            scaling?: number;
            /** @description Stands for the inverse of K, or of K plus a multiple of M. By default amg for a large diffusion problem, and else direct. */
            stiffnessPreconditioner?: components["schemas"]["NestedPreconditionerInput"];
            /** @description Takes the place of Chebyshev iteration on M, as direct does for exact solves. */
            massPreconditioner?: components["schemas"]["NestedPreconditionerInput"];
            /** @description On M. By default 10, or more if its spectrum is wide. */
            chebyshevSteps?: number;
            /** @description Bounds on the eigenvalues of diag(M)^-1 M. By default those of the element, or an estimate. */
            massSpectrum?: [
                number,
                number
            ];
            /** @description Of each solve; by default 1e-6. Further solves refine the last until the tolerance is met. */
            innerTolerance?: number;
            /**
             * @description By default a solve corrects the previous iterate, and innerTolerance is relative to its residual.
             * @enum {string}
             */
            innerStart?: "previous" | "zero";
            /**
             * @description The Schur approximation. stiffness is K M^-1 K', set up once and weak for a small cost; matching, the default, adds a multiple of M to K. consistent is its nonsymmetric form, and the default for a mass matrix that is not diagonal.
             * @enum {string}
             */
            schur?: "matching" | "stiffness" | "consistent";
            /** @description Nested iteration on a box with formulas: this many meshes, each twice as fine. */
            levels?: number;
            /** @description Nested iteration on your own levels, the coarsest first. */
            coarseLevels?: components["schemas"]["CoarseControlLevelInput"][];
        };
        NestedMethod: components["schemas"]["Method"];
        NestedMethodInput: components["schemas"]["MethodInput"];
        NestedOperand: components["schemas"]["Operand"];
        NestedOperandInput: components["schemas"]["OperandInput"];
        NestedPreconditioner: components["schemas"]["Preconditioner"];
        NestedPreconditionerInput: components["schemas"]["PreconditionerInput"];
        /** @description The Laplacian of a grid with no boundary values: semidefinite. Its part `nullSpace` is the constant vector. */
        NeumannLaplacianGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "neumann-laplacian";
            parameters: {
                /**
                 * @description Grid nodes along each side.
                 * @default 32
                 */
                n: number;
                /**
                 * @description 2 for the unit square, 3 for the cube.
                 * @default 2
                 * @enum {number}
                 */
                dimension: 2 | 3;
                /**
                 * @description The edges’ weights are random, from 1 to 10^decades.
                 * @default 0
                 */
                decades: number;
                /**
                 * @description The right-hand side is A u + noise ||A u|| v for random u and v. Any noise leaves it without a solution.
                 * @default 0
                 */
                noise: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description The Laplacian of a grid with no boundary values: semidefinite. Its part `nullSpace` is the constant vector. */
        NeumannLaplacianGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "neumann-laplacian";
            parameters?: {
                /**
                 * @description Grid nodes along each side.
                 * @default 32
                 */
                n?: number;
                /**
                 * @description 2 for the unit square, 3 for the cube.
                 * @default 2
                 * @enum {number}
                 */
                dimension?: 2 | 3;
                /**
                 * @description The edges’ weights are random, from 1 to 10^decades.
                 * @default 0
                 */
                decades?: number;
                /**
                 * @description The right-hand side is A u + noise ||A u|| v for random u and v. Any noise leaves it without a solution.
                 * @default 0
                 */
                noise?: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description One number for all nodes, a value for each, or with a domain a formula. */
        Nodal: components["schemas"]["Formula"] | components["schemas"]["Vector"];
        /** @description One number for all nodes, a value for each, or with a domain a formula. */
        NodalInput: components["schemas"]["FormulaInput"] | components["schemas"]["VectorInput"];
        /** @description No preconditioner. */
        NonePreconditioner: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "none";
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["Matrix"];
        };
        /** @description No preconditioner. */
        NonePreconditionerInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "none";
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["MatrixInput"];
        };
        /** @description ||A' r|| / ||A' b||, for least squares. Met with a residual left, it gives the status least-squares. */
        NormalRuleInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "normal";
            /**
             * @description Steps between checks, where the figure has to be recomputed from x.
             * @default 1
             */
            checkInterval?: number;
            /**
             * @description The array `history` holds this figure instead of the relative residual.
             * @default false
             */
            inHistory?: boolean;
        };
        /** @description With a domain: where the state is tracked; by default everywhere. */
        ObservationPlace: {
            /** @description The cells at whose centres this holds, such as "x < 0.5". */
            where: components["schemas"]["Formula"];
        } | {
            /** @description Named regions of the mesh. */
            in: string[];
        } | {
            /** @description Named parts of the boundary. */
            on: string[];
        } | {
            /** @description A row of coordinates for each sensor. */
            points: number[][];
        };
        /** @description With a domain: where the state is tracked; by default everywhere. */
        ObservationPlaceInput: {
            /** @description The cells at whose centres this holds, such as "x < 0.5". */
            where: components["schemas"]["FormulaInput"];
        } | {
            /** @description Named regions of the mesh. */
            in: string[];
        } | {
            /** @description Named parts of the boundary. */
            on: string[];
        } | {
            /** @description A row of coordinates for each sensor. */
            points: number[][];
        };
        Operand: components["schemas"]["DenseMatrix"] | components["schemas"]["CsrMatrix"] | components["schemas"]["CscMatrix"] | components["schemas"]["CooMatrix"] | components["schemas"]["StoredMatrix"] | components["schemas"]["GalleryMatrix"] | components["schemas"]["BlocksMatrix"] | components["schemas"]["MatrixSum"] | components["schemas"]["Submatrix"];
        OperandInput: components["schemas"]["DenseMatrixInput"] | components["schemas"]["CsrMatrixInput"] | components["schemas"]["CscMatrixInput"] | components["schemas"]["CooMatrixInput"] | components["schemas"]["StoredMatrixInput"] | components["schemas"]["GalleryMatrixInput"] | components["schemas"]["BlocksMatrixInput"] | components["schemas"]["MatrixSumInput"] | components["schemas"]["SubmatrixInput"];
        /** @description A linearised phase-field step, [M, -a (K - delta M / sqrt(a b)); b K, M]: two equal halves. */
        PhaseFieldGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "phase-field";
            parameters: {
                /**
                 * @description Interior grid points along each side; h = 1 / (n + 1).
                 * @default 15
                 */
                n: number;
                /**
                 * @description 2 for the unit square, 3 for the cube.
                 * @default 2
                 * @enum {number}
                 */
                dimension: 2 | 3;
                /**
                 * @description The weight of the upper coupling.
                 * @default 0.01
                 */
                a: number;
                /**
                 * @description The weight of the lower coupling.
                 * @default 0.1
                 */
                b: number;
                /**
                 * @description The strength of the double well. The bound of presb needs it below 2 in size.
                 * @default 1
                 */
                delta: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description A linearised phase-field step, [M, -a (K - delta M / sqrt(a b)); b K, M]: two equal halves. */
        PhaseFieldGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "phase-field";
            parameters?: {
                /**
                 * @description Interior grid points along each side; h = 1 / (n + 1).
                 * @default 15
                 */
                n?: number;
                /**
                 * @description 2 for the unit square, 3 for the cube.
                 * @default 2
                 * @enum {number}
                 */
                dimension?: 2 | 3;
                /**
                 * @description The weight of the upper coupling.
                 * @default 0.01
                 */
                a?: number;
                /**
                 * @description The weight of the lower coupling.
                 * @default 0.1
                 */
                b?: number;
                /**
                 * @description The strength of the double well. The bound of presb needs it below 2 in size.
                 * @default 1
                 */
                delta?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description With a domain: a function by region, cell or node. */
        PiecewiseField: {
            regions: components["schemas"]["RegionValues"];
        } | {
            /** @description A value for each cell. */
            cells: components["schemas"]["Vector"];
        } | {
            /** @description A value for each node. */
            nodes: components["schemas"]["Vector"];
        };
        /** @description With a domain: a function by region, cell or node. */
        PiecewiseFieldInput: {
            regions: components["schemas"]["RegionValuesInput"];
        } | {
            /** @description A value for each cell. */
            cells: components["schemas"]["VectorInput"];
        } | {
            /** @description A value for each node. */
            nodes: components["schemas"]["VectorInput"];
        };
        /** @description Diffusion on the unit square by the 5-point stencil: n^2 unknowns, positive definite. */
        Poisson2dGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "poisson-2d";
            parameters: {
                /**
                 * @description Interior grid points along each side; h = 1 / (n + 1).
                 * @default 32
                 */
                n: number;
                /**
                 * @description The diffusion coefficient: 1, a smooth wave, or a chequerboard of four tiles a side.
                 * @default constant
                 * @enum {string}
                 */
                coefficient: "constant" | "smooth" | "jumps";
                /**
                 * @description The largest value of a varying coefficient; the smallest is 1.
                 * @default 100
                 */
                contrast: number;
                /**
                 * @description The factor on the diffusion along x.
                 * @default 1
                 */
                anisotropy: number;
                /**
                 * @description Numbers the unknowns in a random order.
                 * @default false
                 */
                shuffle: boolean;
                /**
                 * @description `random-solution` is A x for a random x, which is then the part `solution`.
                 * @default ones
                 * @enum {string}
                 */
                rhs: "ones" | "random" | "random-solution";
                /**
                 * @description The number of right-hand sides.
                 * @default 1
                 */
                columns: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description Diffusion on the unit square by the 5-point stencil: n^2 unknowns, positive definite. */
        Poisson2dGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "poisson-2d";
            parameters?: {
                /**
                 * @description Interior grid points along each side; h = 1 / (n + 1).
                 * @default 32
                 */
                n?: number;
                /**
                 * @description The diffusion coefficient: 1, a smooth wave, or a chequerboard of four tiles a side.
                 * @default constant
                 * @enum {string}
                 */
                coefficient?: "constant" | "smooth" | "jumps";
                /**
                 * @description The largest value of a varying coefficient; the smallest is 1.
                 * @default 100
                 */
                contrast?: number;
                /**
                 * @description The factor on the diffusion along x.
                 * @default 1
                 */
                anisotropy?: number;
                /**
                 * @description Numbers the unknowns in a random order.
                 * @default false
                 */
                shuffle?: boolean;
                /**
                 * @description `random-solution` is A x for a random x, which is then the part `solution`.
                 * @default ones
                 * @enum {string}
                 */
                rhs?: "ones" | "random" | "random-solution";
                /**
                 * @description The number of right-hand sides.
                 * @default 1
                 */
                columns?: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description Diffusion on the unit cube by the 7-point stencil: n^3 unknowns, positive definite. */
        Poisson3dGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "poisson-3d";
            parameters: {
                /**
                 * @description Interior grid points along each side; h = 1 / (n + 1).
                 * @default 12
                 */
                n: number;
                /**
                 * @description The diffusion coefficient: 1, a smooth wave, or a chequerboard of four tiles a side.
                 * @default constant
                 * @enum {string}
                 */
                coefficient: "constant" | "smooth" | "jumps";
                /**
                 * @description The largest value of a varying coefficient; the smallest is 1.
                 * @default 100
                 */
                contrast: number;
                /**
                 * @description The factor on the diffusion along x.
                 * @default 1
                 */
                anisotropy: number;
                /**
                 * @description Numbers the unknowns in a random order.
                 * @default false
                 */
                shuffle: boolean;
                /**
                 * @description `random-solution` is A x for a random x, which is then the part `solution`.
                 * @default ones
                 * @enum {string}
                 */
                rhs: "ones" | "random" | "random-solution";
                /**
                 * @description The number of right-hand sides.
                 * @default 1
                 */
                columns: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description Diffusion on the unit cube by the 7-point stencil: n^3 unknowns, positive definite. */
        Poisson3dGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "poisson-3d";
            parameters?: {
                /**
                 * @description Interior grid points along each side; h = 1 / (n + 1).
                 * @default 12
                 */
                n?: number;
                /**
                 * @description The diffusion coefficient: 1, a smooth wave, or a chequerboard of four tiles a side.
                 * @default constant
                 * @enum {string}
                 */
                coefficient?: "constant" | "smooth" | "jumps";
                /**
                 * @description The largest value of a varying coefficient; the smallest is 1.
                 * @default 100
                 */
                contrast?: number;
                /**
                 * @description The factor on the diffusion along x.
                 * @default 1
                 */
                anisotropy?: number;
                /**
                 * @description Numbers the unknowns in a random order.
                 * @default false
                 */
                shuffle?: boolean;
                /**
                 * @description `random-solution` is A x for a random x, which is then the part `solution`.
                 * @default ones
                 * @enum {string}
                 */
                rhs?: "ones" | "random" | "random-solution";
                /**
                 * @description The number of right-hand sides.
                 * @default 1
                 */
                columns?: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description A three-field model of a porous solid on a square grid: displacement, pressure and flux. The solution is all ones. Its parts are the Schur approximations `pressure-schur` and `flux-schur`. */
        PoroelasticGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "poroelastic";
            parameters: {
                /**
                 * @description Cells along each side.
                 * @default 8
                 */
                n: number;
                /**
                 * @description The storage coefficient.
                 * @default 0.1
                 */
                storage: number;
                /**
                 * @description The permeability.
                 * @default 0.001
                 */
                permeability: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description A three-field model of a porous solid on a square grid: displacement, pressure and flux. The solution is all ones. Its parts are the Schur approximations `pressure-schur` and `flux-schur`. */
        PoroelasticGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "poroelastic";
            parameters?: {
                /**
                 * @description Cells along each side.
                 * @default 8
                 */
                n?: number;
                /**
                 * @description The storage coefficient.
                 * @default 0.1
                 */
                storage?: number;
                /**
                 * @description The permeability.
                 * @default 0.001
                 */
                permeability?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description max |T r| / max |T b| for a fixed preconditioner T, over real and imaginary parts. */
        PreconditionedMaximumRuleInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "preconditioned-maximum";
            /**
             * @description Steps between checks, where the figure has to be recomputed from x.
             * @default 1
             */
            checkInterval?: number;
            /**
             * @description The array `history` holds this figure instead of the relative residual.
             * @default false
             */
            inHistory?: boolean;
        };
        /** @description sqrt(r' T r / b' T b) for a fixed, positive definite preconditioner T: the norm that MINRES minimises. */
        PreconditionedResidualRuleInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "preconditioned-residual";
            /**
             * @description Steps between checks, where the figure has to be recomputed from x.
             * @default 1
             */
            checkInterval?: number;
            /**
             * @description The array `history` holds this figure instead of the relative residual.
             * @default false
             */
            inHistory?: boolean;
        };
        /** @description GET /v1/methods says when each suits. */
        Preconditioner: components["schemas"]["AutoPreconditioner"] | components["schemas"]["NonePreconditioner"] | components["schemas"]["JacobiPreconditioner"] | components["schemas"]["BlockJacobiPreconditioner"] | components["schemas"]["ChebyshevPreconditioner"] | components["schemas"]["SsorPreconditioner"] | components["schemas"]["IcPreconditioner"] | components["schemas"]["IluPreconditioner"] | components["schemas"]["DirectPreconditioner"] | components["schemas"]["AmgPreconditioner"] | components["schemas"]["KrylovPreconditioner"] | components["schemas"]["RandomTwoGridPreconditioner"] | components["schemas"]["WorstCasePreconditioner"] | components["schemas"]["ScalingPreconditioner"] | components["schemas"]["BlockDiagonalPreconditioner"] | components["schemas"]["ProductPreconditioner"] | components["schemas"]["SaddlePointPreconditioner"] | components["schemas"]["SumPreconditioner"] | components["schemas"]["PresbPreconditioner"] | components["schemas"]["AbsoluteValuePreconditioner"] | components["schemas"]["TwoLevelPreconditioner"];
        /** @description GET /v1/methods says when each suits. */
        PreconditionerInput: components["schemas"]["AutoPreconditionerInput"] | components["schemas"]["NonePreconditionerInput"] | components["schemas"]["JacobiPreconditionerInput"] | components["schemas"]["BlockJacobiPreconditionerInput"] | components["schemas"]["ChebyshevPreconditionerInput"] | components["schemas"]["SsorPreconditionerInput"] | components["schemas"]["IcPreconditionerInput"] | components["schemas"]["IluPreconditionerInput"] | components["schemas"]["DirectPreconditionerInput"] | components["schemas"]["AmgPreconditionerInput"] | components["schemas"]["KrylovPreconditionerInput"] | components["schemas"]["RandomTwoGridPreconditionerInput"] | components["schemas"]["WorstCasePreconditionerInput"] | components["schemas"]["ScalingPreconditionerInput"] | components["schemas"]["BlockDiagonalPreconditionerInput"] | components["schemas"]["ProductPreconditionerInput"] | components["schemas"]["SaddlePointPreconditionerInput"] | components["schemas"]["SumPreconditionerInput"] | components["schemas"]["PresbPreconditionerInput"] | components["schemas"]["AbsoluteValuePreconditionerInput"] | components["schemas"]["TwoLevelPreconditionerInput"];
        PreparationStep: {
            /** @enum {string} */
            type: "match-rows" | "renumber" | "eliminate" | "symmetrise" | "scale-rows" | "scale-fields";
            /** @description The equations that were moved to their own unknowns. */
            moved?: number;
            /** @description The unknowns that were kept together. */
            nodeSize?: number;
            identityRows?: number;
            penaltyRows?: number;
            /** @description Unknowns that no equation mentions. */
            unused?: number;
            /** @description The largest scale over the smallest. */
            spread?: number;
        };
        /** @description Solves the optimality system of a problem without bounds at once, in steps that depend on no mesh size or cost. */
        PresbControlMethod: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "presb";
            /**
             * @description `modified` drops the skew part of the coupling, and so needs one Hermitian solve. `block-diagonal` (which suits minres) and `bas` are for comparison.
             * @default standard
             * @enum {string}
             */
            variant: "standard" | "modified" | "block-diagonal" | "bas";
            /** @description The inverse of a sum of two blocks. `auto` factorises a small one, and takes multigrid for a large one. By default `{"type":"auto"}`. */
            inner: components["schemas"]["NestedPreconditioner"];
            /** @description The Krylov method. A flow takes GMRES unless pressure is nested. By default `{"type":"gmres","restart":60}`. */
            outer: components["schemas"]["NestedMethod"];
            /**
             * @description For a flow: an Oseen solve inside each PRESB step, a block triangular preconditioner, or an iteration on the pressure Schur complement. By default nested, and triangular for a large problem.
             * @enum {string}
             */
            pressure?: "nested" | "triangular" | "schur";
            /** @description For the first linear solve. Further ones, if needed, go 100 times as far. */
            linearTolerance?: number;
        };
        /** @description Solves the optimality system of a problem without bounds at once, in steps that depend on no mesh size or cost. */
        PresbControlMethodInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "presb";
            /**
             * @description `modified` drops the skew part of the coupling, and so needs one Hermitian solve. `block-diagonal` (which suits minres) and `bas` are for comparison.
             * @default standard
             * @enum {string}
             */
            variant?: "standard" | "modified" | "block-diagonal" | "bas";
            /** @description The inverse of a sum of two blocks. `auto` factorises a small one, and takes multigrid for a large one. */
            inner?: components["schemas"]["NestedPreconditionerInput"];
            /** @description The Krylov method. A flow takes GMRES unless pressure is nested. */
            outer?: components["schemas"]["NestedMethodInput"];
            /**
             * @description For a flow: an Oseen solve inside each PRESB step, a block triangular preconditioner, or an iteration on the pressure Schur complement. By default nested, and triangular for a large problem.
             * @enum {string}
             */
            pressure?: "nested" | "triangular" | "schur";
            /** @description For the first linear solve. Further ones, if needed, go 100 times as far. */
            linearTolerance?: number;
        };
        /** @description For complex matrices, and for two-by-two ones whose diagonal blocks are multiples of each other, as in distributed control and phase-field steps. It needs no Schur complement, and its steps depend on no mesh size or parameter. */
        PresbPreconditioner: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "presb";
            /**
             * @description `modified` drops the skew part of the coupling, and so needs one Hermitian solve. `block-diagonal` (which suits minres) and `bas` are for comparison.
             * @default standard
             * @enum {string}
             */
            variant: "standard" | "modified" | "block-diagonal" | "bas";
            /** @description The inverse of a sum of two blocks. `auto` factorises a small one, and takes multigrid for a large one. By default `{"type":"auto"}`. */
            inner: components["schemas"]["NestedPreconditioner"];
            /**
             * @description Whether the blocks are the halves of the matrix, or its real and imaginary parts. Told from the matrix if absent.
             * @enum {string}
             */
            form?: "two-by-two" | "complex";
            /** @description sqrt(a b) / b for the matrix [A, -a B2; b B1, A]. Worked out from the blocks if absent. */
            balance?: number;
            /** @description The factor t of the tuned variant. By default 1, which is plain PRESB. */
            tuning?: number;
            /** @description The ends of the spectrum of sqrt(a b) A^-1 B, from which the tuning is worked out. */
            range?: "estimate" | [
                number,
                number
            ];
            /** @description For bas. By default its optimum for time-harmonic control. */
            alpha?: number;
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["Matrix"];
        };
        /** @description For complex matrices, and for two-by-two ones whose diagonal blocks are multiples of each other, as in distributed control and phase-field steps. It needs no Schur complement, and its steps depend on no mesh size or parameter. */
        PresbPreconditionerInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "presb";
            /**
             * @description `modified` drops the skew part of the coupling, and so needs one Hermitian solve. `block-diagonal` (which suits minres) and `bas` are for comparison.
             * @default standard
             * @enum {string}
             */
            variant?: "standard" | "modified" | "block-diagonal" | "bas";
            /** @description The inverse of a sum of two blocks. `auto` factorises a small one, and takes multigrid for a large one. */
            inner?: components["schemas"]["NestedPreconditionerInput"];
            /**
             * @description Whether the blocks are the halves of the matrix, or its real and imaginary parts. Told from the matrix if absent.
             * @enum {string}
             */
            form?: "two-by-two" | "complex";
            /** @description sqrt(a b) / b for the matrix [A, -a B2; b B1, A]. Worked out from the blocks if absent. */
            balance?: number;
            /** @description The factor t of the tuned variant. By default 1, which is plain PRESB. */
            tuning?: number;
            /** @description The ends of the spectrum of sqrt(a b) A^-1 B, from which the tuning is worked out. */
            range?: "estimate" | [
                number,
                number
            ];
            /** @description For bas. By default its optimum for time-harmonic control. */
            alpha?: number;
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["MatrixInput"];
        };
        Problem: {
            /** @description `urn:krylovd:problem:` and the code. */
            type: string;
            title: string;
            status: number;
            /** @description The kind of fault, for programs to branch on. */
            code: string;
            /** @description The place, the cause and the remedy. */
            detail: string;
            /** @description The job that it concerns. */
            instance?: string;
            /** @description For an ambiguous file: the file option that settles it. */
            option?: string;
            /** @description The values of that option to choose from. */
            choices?: (string | number)[];
            /** @description The multipart part that holds that file. */
            part?: string;
        };
        ProductFactor: {
            /** @constant */
            type: "solve";
            /** @description The approximate inverse. Its own `matrix` may be of any order. */
            preconditioner: components["schemas"]["NestedPreconditioner"];
            /** @description Instead of that: the matrix to invert, which may be a sum or a submatrix. */
            matrix?: components["schemas"]["Operand"];
            /**
             * @description Applies the (conjugate) transpose.
             * @default false
             */
            adjoint: boolean;
        } | {
            /** @constant */
            type: "multiply";
            /** @description It may be rectangular, a sum or a submatrix. */
            matrix: components["schemas"]["Operand"];
            /**
             * @description Applies the (conjugate) transpose.
             * @default false
             */
            adjoint: boolean;
        };
        ProductFactorInput: {
            /** @constant */
            type: "solve";
            /** @description The approximate inverse. Its own `matrix` may be of any order. */
            preconditioner: components["schemas"]["NestedPreconditionerInput"];
            /** @description Instead of that: the matrix to invert, which may be a sum or a submatrix. */
            matrix?: components["schemas"]["OperandInput"];
            /**
             * @description Applies the (conjugate) transpose.
             * @default false
             */
            adjoint?: boolean;
        } | {
            /** @constant */
            type: "multiply";
            /** @description It may be rectangular, a sum or a submatrix. */
            matrix: components["schemas"]["OperandInput"];
            /**
             * @description Applies the (conjugate) transpose.
             * @default false
             */
            adjoint?: boolean;
        };
        /** @description A chain of solves and matrix products, such as K^-1 M K^-1. It counts as symmetric if it reads the same backwards. */
        ProductPreconditioner: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "product";
            /** @description As the product is written: the last acts first. Equal factors are set up once. By default `[{"type":"solve","preconditioner":{"type":"auto"},"adjoint":false}]`. */
            factors: components["schemas"]["ProductFactor"][];
            /**
             * @description A factor on the whole.
             * @default 1
             */
            scale: number;
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["Matrix"];
        };
        /** @description A chain of solves and matrix products, such as K^-1 M K^-1. It counts as symmetric if it reads the same backwards. */
        ProductPreconditionerInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "product";
            /** @description As the product is written: the last acts first. Equal factors are set up once. */
            factors?: components["schemas"]["ProductFactorInput"][];
            /**
             * @description A factor on the whole.
             * @default 1
             */
            scale?: number;
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["MatrixInput"];
        };
        Progress: {
            iteration: number;
            /** @description Relative, and as the method estimates it. */
            residual: number;
            phase?: string;
            column?: number;
            /** @description Under `auto`: which of its plans, from 1. */
            attempt?: number;
            /** @description The last steps of the enclosing loops, outermost first. */
            outer?: components["schemas"]["Step"][];
        } & {
            [key: string]: unknown;
        };
        /** @description PSDI along the one direction (T A - beta) T r, with a fixed or random beta, or as a stationary iteration. */
        Psdi1dMethod: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "psdi-1d";
            /** @description A number inside the gap, or a draw at each step: uniform on the gap, or normal about b + c. By default b + c. */
            beta?: number | ("uniform" | "normal");
            /** @description Of the normal draws. By default a quarter of the gap. */
            deviation?: number;
            /**
             * @description The seed of the random numbers.
             * @default 1
             */
            seed: number;
            /**
             * @description Takes the fixed step length alpha instead of the best one.
             * @default false
             */
            stationary: boolean;
            /** @description For the stationary iteration. By default the optimal one. */
            alpha?: number;
            /** @description [b, c]: the eigenvalues of T A next to zero, where T is the preconditioner. */
            gap?: [
                number,
                number
            ];
            /** @description [a, d]: its lowest and highest. With the gap, the result gives the guaranteed rate. */
            extent?: [
                number,
                number
            ];
            /**
             * @description The Lanczos steps that estimate gap and extent, where they are needed and absent.
             * @default 100
             */
            estimateSteps: number;
        };
        /** @description PSDI along the one direction (T A - beta) T r, with a fixed or random beta, or as a stationary iteration. */
        Psdi1dMethodInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "psdi-1d";
            /** @description A number inside the gap, or a draw at each step: uniform on the gap, or normal about b + c. By default b + c. */
            beta?: number | ("uniform" | "normal");
            /** @description Of the normal draws. By default a quarter of the gap. */
            deviation?: number;
            /**
             * @description The seed of the random numbers.
             * @default 1
             */
            seed?: number;
            /**
             * @description Takes the fixed step length alpha instead of the best one.
             * @default false
             */
            stationary?: boolean;
            /** @description For the stationary iteration. By default the optimal one. */
            alpha?: number;
            /** @description [b, c]: the eigenvalues of T A next to zero, where T is the preconditioner. */
            gap?: [
                number,
                number
            ];
            /** @description [a, d]: its lowest and highest. With the gap, the result gives the guaranteed rate. */
            extent?: [
                number,
                number
            ];
            /**
             * @description The Lanczos steps that estimate gap and extent, where they are needed and absent.
             * @default 100
             */
            estimateSteps?: number;
        };
        /** @description Steepest descent for symmetric indefinite matrices, whose residual falls at every step: for smoothing, inner solves and a few steps from a good guess. For full accuracy minres is far cheaper. */
        PsdiMethod: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "psdi";
            /** @description [b, c]: the eigenvalues of T A next to zero, where T is the preconditioner. */
            gap?: [
                number,
                number
            ];
            /** @description [a, d]: its lowest and highest. With the gap, the result gives the guaranteed rate. */
            extent?: [
                number,
                number
            ];
            /**
             * @description The Lanczos steps that estimate gap and extent, where they are needed and absent.
             * @default 100
             */
            estimateSteps: number;
            /**
             * @description Estimates gap and extent, only to report the rate.
             * @default false
             */
            estimateBound: boolean;
        };
        /** @description Steepest descent for symmetric indefinite matrices, whose residual falls at every step: for smoothing, inner solves and a few steps from a good guess. For full accuracy minres is far cheaper. */
        PsdiMethodInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "psdi";
            /** @description [b, c]: the eigenvalues of T A next to zero, where T is the preconditioner. */
            gap?: [
                number,
                number
            ];
            /** @description [a, d]: its lowest and highest. With the gap, the result gives the guaranteed rate. */
            extent?: [
                number,
                number
            ];
            /**
             * @description The Lanczos steps that estimate gap and extent, where they are needed and absent.
             * @default 100
             */
            estimateSteps?: number;
            /**
             * @description Estimates gap and extent, only to report the rate.
             * @default false
             */
            estimateBound?: boolean;
        };
        /** @description Quasi-minimal residuals, without look-ahead: the steps of bicg with a residual that falls smoothly. */
        QmrMethod: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "qmr";
            /**
             * @description How several columns are solved together. `loop-interchanged`: each column takes its own steps. `global`: all take the steps of one long vector. `economic`: global, with one shadow vector for all and so half the products. `block`: all share one Krylov space.
             * @default loop-interchanged
             * @enum {string}
             */
            variant: "loop-interchanged" | "global" | "economic" | "block";
            /**
             * @description Solves for an orthonormal basis of the right-hand sides, and combines the answers.
             * @default false
             */
            orthonormalize: boolean;
            /** @description The shadow residual, with a column for each right-hand side. By default the first residual. */
            shadow?: components["schemas"]["Vectors"];
            /**
             * @description `frobenius` ends the solve once ||R||_F <= tolerance ||R0||_F, for the columns as they are scaled or orthonormalised. A column that is then short of the tolerance is reported as stagnated.
             * @default each-column
             * @enum {string}
             */
            stopping: "each-column" | "frobenius";
            /**
             * @description The most columns that are solved together. Storage grows with it.
             * @default 32
             */
            panelWidth: number;
        };
        /** @description Quasi-minimal residuals, without look-ahead: the steps of bicg with a residual that falls smoothly. */
        QmrMethodInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "qmr";
            /**
             * @description How several columns are solved together. `loop-interchanged`: each column takes its own steps. `global`: all take the steps of one long vector. `economic`: global, with one shadow vector for all and so half the products. `block`: all share one Krylov space.
             * @default loop-interchanged
             * @enum {string}
             */
            variant?: "loop-interchanged" | "global" | "economic" | "block";
            /**
             * @description Solves for an orthonormal basis of the right-hand sides, and combines the answers.
             * @default false
             */
            orthonormalize?: boolean;
            /** @description The shadow residual, with a column for each right-hand side. By default the first residual. */
            shadow?: components["schemas"]["VectorsInput"];
            /**
             * @description `frobenius` ends the solve once ||R||_F <= tolerance ||R0||_F, for the columns as they are scaled or orthonormalised. A column that is then short of the tolerance is reported as stagnated.
             * @default each-column
             * @enum {string}
             */
            stopping?: "each-column" | "frobenius";
            /**
             * @description The most columns that are solved together. Storage grows with it.
             * @default 32
             */
            panelWidth?: number;
        };
        /** @description Minimises x' Q x / 2 + c' x with A x = b, within any bounds on x. The result has x as `state` and the multipliers p as `adjoint`, with Q x + c + A' p = boundMultipliers. */
        QuadraticProgramControlProblemInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "quadratic-program";
            /** @description Q: symmetric positive semidefinite. All zeros make a linear program. */
            quadratic: components["schemas"]["MatrixInput"];
            /** @description c. By default 0. */
            linear?: number | components["schemas"]["VectorInput"];
            /** @description A x = b. Rows may depend on each other. */
            equalities?: {
                /** @description A. */
                matrix: components["schemas"]["MatrixInput"];
                /** @description b. */
                rhs: number | components["schemas"]["VectorInput"];
            };
            /** @description A side that is absent does not bind. */
            bounds?: {
                /** @description One number for all entries, or a value for each. */
                lower?: number | components["schemas"]["VectorInput"] | (number | null)[];
                /** @description One number for all entries, or a value for each. */
                upper?: number | components["schemas"]["VectorInput"] | (number | null)[];
            };
        };
        /** @description Minimises |y - target|^2 / 2 + controlCost |u|^2 / 2 in L2 with -div((diffusion + nonlinearity y^2) grad y) = u + source, within any bounds on the control u, which has a value at every node. */
        QuasilinearControlProblemInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "quasilinear";
            /** @description Of triangles or tetrahedra, which a box then has by default. */
            domain: components["schemas"]["DomainInput"];
            /** @description With a domain. Parts that it leaves out have no flux, and where two Dirichlet parts meet the later holds. By default the state is 0 on the whole boundary. */
            boundary?: components["schemas"]["BoundaryConditionInput"][];
            /**
             * @description The diffusion where the state is 0.
             * @default 1
             */
            diffusion?: number;
            /**
             * @description The factor on y^2 in the diffusion.
             * @default 1
             */
            nonlinearity?: number;
            /** @description The state that is wanted. */
            target: components["schemas"]["NodalInput"];
            /** @description The function that is added to u. */
            source?: components["schemas"]["NodalInput"];
            /** @description The weight of half the squared control. */
            controlCost: number;
            controlBounds?: components["schemas"]["BoundsInput"];
        };
        /** @description Any number of full blocks of random sizes, with random entries. */
        RandomSaddlePointGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "random-saddle-point";
            parameters: {
                /**
                 * @description Each block has from n to 1.5 n rows.
                 * @default 20
                 */
                n: number;
                /**
                 * @description The number of blocks.
                 * @default 4
                 */
                blocks: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description Any number of full blocks of random sizes, with random entries. */
        RandomSaddlePointGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "random-saddle-point";
            parameters?: {
                /**
                 * @description Each block has from n to 1.5 n rows.
                 * @default 20
                 */
                n?: number;
                /**
                 * @description The number of blocks.
                 * @default 4
                 */
                blocks?: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description Richardson smoothing around an exact solve on random coarse points, for definite matrices. Fresh points at each step halve the steps. */
        RandomTwoGridPreconditioner: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "random-two-grid";
            /** @description By default a fifth of the rows. */
            coarsePoints?: number;
            /** @description Coarse grids of your own instead: the first, or with redraw one of them at random. */
            prolongators?: components["schemas"]["Matrix"][];
            /**
             * @description Takes a new grid at each step, which calls for a flexible method.
             * @default false
             */
            redraw: boolean;
            /** @description The Richardson step. By default 1 over Gershgorin’s bound. */
            omega?: number;
            /**
             * @description The seed of the random numbers.
             * @default 1
             */
            seed: number;
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["Matrix"];
        };
        /** @description Richardson smoothing around an exact solve on random coarse points, for definite matrices. Fresh points at each step halve the steps. */
        RandomTwoGridPreconditionerInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "random-two-grid";
            /** @description By default a fifth of the rows. */
            coarsePoints?: number;
            /** @description Coarse grids of your own instead: the first, or with redraw one of them at random. */
            prolongators?: components["schemas"]["MatrixInput"][];
            /**
             * @description Takes a new grid at each step, which calls for a flexible method.
             * @default false
             */
            redraw?: boolean;
            /** @description The Richardson step. By default 1 over Gershgorin’s bound. */
            omega?: number;
            /**
             * @description The seed of the random numbers.
             * @default 1
             */
            seed?: number;
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["MatrixInput"];
        };
        /** @description Steers two reacting species u and v towards targets by the flux of u through the boundary, with backward Euler steps. Arrays have a column for each step; state and adjoint hold u at all nodes, then v. */
        ReactionDiffusionControlProblemInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "reaction-diffusion";
            /** @description Linear finite elements on this mesh. */
            domain?: components["schemas"]["DomainInput"];
            /** @description With a domain: the named parts of the boundary that are controlled; by default all of it. */
            controlledBoundary?: string[];
            /** @description Instead of a domain: K, with no boundary condition built in. */
            stiffness?: components["schemas"]["MatrixInput"];
            /** @description M. Unless lumpMass is false, its row sums take its place. */
            mass?: components["schemas"]["MatrixInput"];
            /** @description By default true. With false the time derivative, decay, reaction and tracking have the consistent mass matrix. */
            lumpMass?: boolean;
            /** @description Counted from 0. By default those whose surfaceMass is not 0. */
            controlledNodes?: number[];
            /** @description With own matrices: the share of the boundary that belongs to each of controlledNodes, or without them to each node. */
            surfaceMass?: components["schemas"]["NodalInput"];
            /** @description The length of a step. */
            timeStep: number;
            /** @description The number of steps. */
            steps: number;
            /** @description The species that the control feeds. */
            u: components["schemas"]["SpeciesInput"];
            /** @description The species that has no flux through the boundary. */
            v?: components["schemas"]["SpeciesInput"];
            /** @description The weight of half the squared flux, over the boundary and time. */
            controlCost: number;
            controlBounds?: components["schemas"]["TimedBoundsInput"];
        };
        /** @description A number or a formula for each named region of the mesh. */
        RegionValues: {
            [key: string]: components["schemas"]["Formula"];
        };
        /** @description A number or a formula for each named region of the mesh. */
        RegionValuesInput: {
            [key: string]: components["schemas"]["FormulaInput"];
        };
        /** @description ||b - A x|| / ||b||: the default. */
        ResidualRuleInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "residual";
        };
        Reuse: {
            /**
             * @description `refreshed` keeps what depends on the pattern, and renews the values.
             * @enum {string}
             */
            setup: "kept" | "refreshed" | "rebuilt";
            /** @description Whether it started from earlier solutions. */
            guess: boolean;
        };
        Rows: {
            count: number;
            /** @description Up to ten of them, from 0. */
            first: number[];
        };
        SaddlePointAnalysis: {
            /** @description The indicators come from Lanczos, so bounds and ceiling are estimates too. */
            estimate: boolean;
            sizes?: number[];
            indicators: {
                /** @description For each block: the spectrum of T A, where A is its diagonal block without the sign and T its preconditioner. */
                diagonal: [
                    number,
                    number
                ][];
                /** @description For each block after the first: the spectrum of T B U B', where U is the preconditioner of the block before. */
                coupling: [
                    number,
                    number
                ][];
                /** @description For each block: the spectrum of T (A + B U B'), or from intervals a bound on it. [1, 1] is ideal. */
                schur: [
                    number,
                    number
                ][];
            };
            /** @description They hold the eigenvalues under the diagonal form. */
            bounds: components["schemas"]["SpectralBounds"];
            /** @description The same from every corner of the intervals. */
            cornerBounds?: components["schemas"]["SpectralBounds"];
            /** @description The extreme eigenvalues themselves. */
            spectrum?: {
                negative: [
                    number,
                    number
                ];
                positive: [
                    number,
                    number
                ];
                estimate: boolean;
            };
            /** @description MINRES reduces its preconditioned residual by the tolerance within this number of steps. Absent if no gap at zero is proved. */
            stepCeiling?: number;
            /** @description The block, from 0, whose `schur` indicator strays furthest from 1, allowing for the block before. */
            weakestBlock: number;
            /** @description All this in words. */
            findings: string[];
        };
        /** @description Any number of banded blocks, each two rows shorter than the one before. */
        SaddlePointChainGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "saddle-point-chain";
            parameters: {
                /**
                 * @description The rows of the leading block.
                 * @default 60
                 */
                n: number;
                /**
                 * @description The number of blocks.
                 * @default 4
                 */
                blocks: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description Any number of banded blocks, each two rows shorter than the one before. */
        SaddlePointChainGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "saddle-point-chain";
            parameters?: {
                /**
                 * @description The rows of the leading block.
                 * @default 60
                 */
                n?: number;
                /**
                 * @description The number of blocks.
                 * @default 4
                 */
                blocks?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        SaddlePointOptionsInput: {
            /** @description The indicators, if you know them. No matrix is needed then. */
            intervals?: {
                /** @description For each block: the spectrum of T A, where A is its diagonal block without the sign and T its preconditioner. */
                diagonal: [
                    number,
                    number
                ][];
                /** @description For each block after the first: the spectrum of T B U B', where U is the preconditioner of the block before. */
                coupling: [
                    number,
                    number
                ][];
            };
            /**
             * @description The reduction that `stepCeiling` is for.
             * @default 1e-8
             */
            tolerance?: number;
            /**
             * @description How the indicators are found: exactly, or as estimates from `lanczosSteps`. By default dense if small.
             * @enum {string}
             */
            eigensolver?: "dense" | "lanczos";
            /** @description For three blocks, the last larger than the second: the last coupling is that of U B' T B, which gives sharper bounds. By default whenever a matrix has such blocks. */
            largerLastBlock?: boolean;
            /**
             * @description Asks for `cornerBounds`, as a check. For up to 7 blocks.
             * @default false
             */
            corners?: boolean;
        };
        /** @description For Stokes, Oseen and KKT systems of two or more blocks: a preconditioner for the leading block and for each Schur complement. Finds the blocks from the diagonal if they are not given. */
        SaddlePointPreconditioner: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "saddle-point";
            /**
             * @description `diagonal` and `product` are positive definite, for minres; `product` takes about half the steps, for nearly twice the solves in each. `triangular` is for gmres. Chosen from the matrix if absent.
             * @enum {string}
             */
            form?: "diagonal" | "product" | "triangular";
            /**
             * @description For the triangular form. By default upper.
             * @enum {string}
             */
            triangle?: "lower" | "upper";
            /** @description Each block’s rows. By default those of a matrix sent as blocks, or what the diagonal shows. */
            sizes?: number[];
            /** @description Instead of sizes: each block’s rows, from 0, in any order. */
            indices?: number[][];
            /** @description One for each positive definite Schur complement, the leading block first. Each is built from its own `matrix`, or else from what `schur` gives. By default all are auto. */
            blocks?: components["schemas"]["NestedPreconditioner"][];
            /** @description What stands for C + B S^-1 B', in all blocks after the first or in each: `exact`, `sparse` (C + B diag(S)^-1 B'), `diagonal` (C plus the diagonal of that product, for Stokes flow) or `commutator` (for Oseen flow). `auto` is exact where direct is asked for throughout and that is affordable. By default `"auto"`. */
            schur: ("auto" | "exact" | "sparse" | "diagonal" | "commutator") | ("auto" | "exact" | "sparse" | "diagonal" | "commutator")[];
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["Matrix"];
        };
        /** @description For Stokes, Oseen and KKT systems of two or more blocks: a preconditioner for the leading block and for each Schur complement. Finds the blocks from the diagonal if they are not given. */
        SaddlePointPreconditionerInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "saddle-point";
            /**
             * @description `diagonal` and `product` are positive definite, for minres; `product` takes about half the steps, for nearly twice the solves in each. `triangular` is for gmres. Chosen from the matrix if absent.
             * @enum {string}
             */
            form?: "diagonal" | "product" | "triangular";
            /**
             * @description For the triangular form. By default upper.
             * @enum {string}
             */
            triangle?: "lower" | "upper";
            /** @description Each block’s rows. By default those of a matrix sent as blocks, or what the diagonal shows. */
            sizes?: number[];
            /** @description Instead of sizes: each block’s rows, from 0, in any order. */
            indices?: number[][];
            /** @description One for each positive definite Schur complement, the leading block first. Each is built from its own `matrix`, or else from what `schur` gives. By default all are auto. */
            blocks?: components["schemas"]["NestedPreconditionerInput"][];
            /** @description What stands for C + B S^-1 B', in all blocks after the first or in each: `exact`, `sparse` (C + B diag(S)^-1 B'), `diagonal` (C plus the diagonal of that product, for Stokes flow) or `commutator` (for Oseen flow). `auto` is exact where direct is asked for throughout and that is affordable. By default `"auto"`. */
            schur?: ("auto" | "exact" | "sparse" | "diagonal" | "commutator") | ("auto" | "exact" | "sparse" | "diagonal" | "commutator")[];
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["MatrixInput"];
        };
        /** @description Divides each row by its largest entry: positive definite whatever the diagonal holds, so it suits minres. */
        ScalingPreconditioner: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "scaling";
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["Matrix"];
        };
        /** @description Divides each row by its largest entry: positive definite whatever the diagonal holds, so it suits minres. */
        ScalingPreconditionerInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "scaling";
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["MatrixInput"];
        };
        /** @description A range, or a list of distinct indices from 0. */
        Selection: {
            start: number;
            end: number;
        } | number[];
        /** @description A range, or a list of distinct indices from 0. */
        SelectionInput: {
            start: number;
            end: number;
        } | number[];
        /** @description For bounds on the control and a sparsity cost, with a line search. The control is exactly 0, or at its bound, where it should be. */
        SemismoothNewtonControlMethod: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "semismooth-newton";
            /**
             * @description dual, the default, is the quickest and takes any mass matrix. The paper's two need a diagonal one; preconditioner, forcing and the tolerances are theirs, and imply reduced.
             * @enum {string}
             */
            formulation?: "dual" | "reduced" | "augmented";
            /**
             * @description indefinite, the default, with GMRES, or block-diagonal with MINRES.
             * @enum {string}
             */
            preconditioner?: "indefinite" | "block-diagonal";
            /**
             * @description How innerTolerance changes from step to step. By default it is fixed.
             * @enum {string}
             */
            forcing?: "fixed" | "eisenstat-walker";
            /** @description Relative to the Newton residual: 1e-10 if it is fixed, and else at most 0.01. */
            innerTolerance?: number;
            /** @description Also stops once the 2-norm of the Newton residual is at most this. */
            absoluteTolerance?: number;
            /**
             * @description For the Newton systems of the formulation dual. matching is the default for a steady problem with a control and an observation everywhere. reduced-hessian is the default otherwise, and needs a regular K. direct factorises each.
             * @enum {string}
             */
            innerSolver?: "matching" | "reduced-hessian" | "direct";
            /** @description Stands for the inverse of K, or of K plus a multiple of M. By default amg for a large diffusion problem, and else direct. */
            stiffnessPreconditioner?: components["schemas"]["NestedPreconditioner"];
        };
        /** @description For bounds on the control and a sparsity cost, with a line search. The control is exactly 0, or at its bound, where it should be. */
        SemismoothNewtonControlMethodInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "semismooth-newton";
            /**
             * @description dual, the default, is the quickest and takes any mass matrix. The paper's two need a diagonal one; preconditioner, forcing and the tolerances are theirs, and imply reduced.
             * @enum {string}
             */
            formulation?: "dual" | "reduced" | "augmented";
            /**
             * @description indefinite, the default, with GMRES, or block-diagonal with MINRES.
             * @enum {string}
             */
            preconditioner?: "indefinite" | "block-diagonal";
            /**
             * @description How innerTolerance changes from step to step. By default it is fixed.
             * @enum {string}
             */
            forcing?: "fixed" | "eisenstat-walker";
            /** @description Relative to the Newton residual: 1e-10 if it is fixed, and else at most 0.01. */
            innerTolerance?: number;
            /** @description Also stops once the 2-norm of the Newton residual is at most this. */
            absoluteTolerance?: number;
            /**
             * @description For the Newton systems of the formulation dual. matching is the default for a steady problem with a control and an observation everywhere. reduced-hessian is the default otherwise, and needs a regular K. direct factorises each.
             * @enum {string}
             */
            innerSolver?: "matching" | "reduced-hessian" | "direct";
            /** @description Stands for the inverse of K, or of K plus a multiple of M. By default amg for a large diffusion problem, and else direct. */
            stiffnessPreconditioner?: components["schemas"]["NestedPreconditionerInput"];
        };
        /** @description For strongly nonlinear problems with bounds, from any start: active-set Newton steps along a gradient flow, as long as they contract. details.trials lists every trial. */
        SequentialHomotopyControlMethod: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "sequential-homotopy";
            /**
             * @description One over the length of the first step. Lower it for a good start.
             * @default 1
             */
            initialLambda: number;
            /** @description By default 1e-7, and less if that slows the last steps down. */
            minLambda?: number;
            /** @description rho, the weight of the constraint in the augmented Lagrangian: 0.1, or on a 3D domain 0.001. */
            augmentation?: number;
            /**
             * @description A trial is rejected if theta, its second Newton step over its first, is larger.
             * @default 0.9
             */
            maxContraction: number;
            /**
             * @description The theta that the step control aims at.
             * @default 0.5
             */
            targetContraction: number;
            /**
             * @description How strongly lambda follows the last theta.
             * @default 0.2
             */
            proportionalGain: number;
            /**
             * @description How strongly it follows all the earlier ones.
             * @default 0.005
             */
            integralGain: number;
            /**
             * @description direct factorises each Newton system. basic and matching are MINRES with factorised blocks, matching-amg takes multigrid for the first Schur complement, decomposition-free factorises nothing, and triangular is that with GMRES. By default direct where it is cheap.
             * @enum {string}
             */
            innerSolver?: "direct" | "basic" | "matching" | "matching-amg" | "decomposition-free" | "triangular";
            /**
             * @description A trial whose first Krylov solve takes this many steps is rejected.
             * @default 200
             */
            maxInnerIterations: number;
            /**
             * @description What approximates the first Schur complement: by default the mass matrix, or as in the paper its diagonal, which takes more Krylov steps.
             * @enum {string}
             */
            firstSchur?: "mass" | "diagonal";
            /** @description Replaces the inner solver’s own inverse of the first Schur complement. */
            schurPreconditioner?: components["schemas"]["NestedPreconditioner"];
            /** @description Replaces its inverse of the nonsymmetric factor of the second. */
            matchingPreconditioner?: components["schemas"]["NestedPreconditioner"];
            /**
             * @description On a box, or a mesh of triangles or tetrahedra: this many meshes, each twice as fine and started from the one before, unless there is a start.
             * @default 1
             */
            levels: number;
        };
        /** @description For strongly nonlinear problems with bounds, from any start: active-set Newton steps along a gradient flow, as long as they contract. details.trials lists every trial. */
        SequentialHomotopyControlMethodInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "sequential-homotopy";
            /**
             * @description One over the length of the first step. Lower it for a good start.
             * @default 1
             */
            initialLambda?: number;
            /** @description By default 1e-7, and less if that slows the last steps down. */
            minLambda?: number;
            /** @description rho, the weight of the constraint in the augmented Lagrangian: 0.1, or on a 3D domain 0.001. */
            augmentation?: number;
            /**
             * @description A trial is rejected if theta, its second Newton step over its first, is larger.
             * @default 0.9
             */
            maxContraction?: number;
            /**
             * @description The theta that the step control aims at.
             * @default 0.5
             */
            targetContraction?: number;
            /**
             * @description How strongly lambda follows the last theta.
             * @default 0.2
             */
            proportionalGain?: number;
            /**
             * @description How strongly it follows all the earlier ones.
             * @default 0.005
             */
            integralGain?: number;
            /**
             * @description direct factorises each Newton system. basic and matching are MINRES with factorised blocks, matching-amg takes multigrid for the first Schur complement, decomposition-free factorises nothing, and triangular is that with GMRES. By default direct where it is cheap.
             * @enum {string}
             */
            innerSolver?: "direct" | "basic" | "matching" | "matching-amg" | "decomposition-free" | "triangular";
            /**
             * @description A trial whose first Krylov solve takes this many steps is rejected.
             * @default 200
             */
            maxInnerIterations?: number;
            /**
             * @description What approximates the first Schur complement: by default the mass matrix, or as in the paper its diagonal, which takes more Krylov steps.
             * @enum {string}
             */
            firstSchur?: "mass" | "diagonal";
            /** @description Replaces the inner solver’s own inverse of the first Schur complement. */
            schurPreconditioner?: components["schemas"]["NestedPreconditionerInput"];
            /** @description Replaces its inverse of the nonsymmetric factor of the second. */
            matchingPreconditioner?: components["schemas"]["NestedPreconditionerInput"];
            /**
             * @description On a box, or a mesh of triangles or tetrahedra: this many meshes, each twice as fine and started from the one before, unless there is a start.
             * @default 1
             */
            levels?: number;
        };
        /** @description The Helmholtz operator -Laplace - shift: symmetric indefinite, or complex symmetric with damping. Its part `laplacian` is the matrix without the shift. */
        ShiftedLaplacianGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "shifted-laplacian";
            parameters: {
                /**
                 * @description Interior grid points along each side; h = 1 / (n + 1).
                 * @default 31
                 */
                n: number;
                /**
                 * @description 2 for the unit square, 3 for the cube.
                 * @default 2
                 * @enum {number}
                 */
                dimension: 2 | 3;
                /**
                 * @description The square of the wave number.
                 * @default 100
                 */
                shift: number;
                /**
                 * @description The imaginary part of the shift.
                 * @default 0
                 */
                damping: number;
                /**
                 * @description The diffusion coefficient: 1, a smooth wave, or a chequerboard of four tiles a side.
                 * @default constant
                 * @enum {string}
                 */
                coefficient: "constant" | "smooth" | "jumps";
                /**
                 * @description The largest value of a varying coefficient; the smallest is 1.
                 * @default 100
                 */
                contrast: number;
                /**
                 * @description `random-solution` is A x for a random x, which is then the part `solution`.
                 * @default ones
                 * @enum {string}
                 */
                rhs: "ones" | "random" | "random-solution";
                /**
                 * @description The number of right-hand sides.
                 * @default 1
                 */
                columns: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description The Helmholtz operator -Laplace - shift: symmetric indefinite, or complex symmetric with damping. Its part `laplacian` is the matrix without the shift. */
        ShiftedLaplacianGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "shifted-laplacian";
            parameters?: {
                /**
                 * @description Interior grid points along each side; h = 1 / (n + 1).
                 * @default 31
                 */
                n?: number;
                /**
                 * @description 2 for the unit square, 3 for the cube.
                 * @default 2
                 * @enum {number}
                 */
                dimension?: 2 | 3;
                /**
                 * @description The square of the wave number.
                 * @default 100
                 */
                shift?: number;
                /**
                 * @description The imaginary part of the shift.
                 * @default 0
                 */
                damping?: number;
                /**
                 * @description The diffusion coefficient: 1, a smooth wave, or a chequerboard of four tiles a side.
                 * @default constant
                 * @enum {string}
                 */
                coefficient?: "constant" | "smooth" | "jumps";
                /**
                 * @description The largest value of a varying coefficient; the smallest is 1.
                 * @default 100
                 */
                contrast?: number;
                /**
                 * @description `random-solution` is A x for a random x, which is then the part `solution`.
                 * @default ones
                 * @enum {string}
                 */
                rhs?: "ones" | "random" | "random-solution";
                /**
                 * @description The number of right-hand sides.
                 * @default 1
                 */
                columns?: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        SolveJob: {
            id: string;
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            kind: "solve";
            label?: string;
            state: components["schemas"]["JobState"];
            /** Format: date-time */
            createdAt: string;
            /** Format: date-time */
            startedAt?: string;
            /** Format: date-time */
            finishedAt?: string;
            /** @description That of its result. */
            status?: string;
            /** @description Its size: the rows of x or of the state, or those of its matrix. */
            unknowns?: number;
            /** @description The type of the method that ran. */
            method?: string;
            /** @description The type of the preconditioner that ran. */
            preconditioner?: string;
            /** @description The processor time of its last run, over all threads. */
            processorSeconds?: number;
            /** @description What /v1/jobs/{id}/arrays/{name} offers. */
            arrays?: string[];
            error?: components["schemas"]["Problem"];
            result?: components["schemas"]["SolveResult"];
        };
        /** @description A part named by a JSON pointer, such as `/preconditioner/matrix`, is the file for a null at that place in `request`. */
        SolvePartsInput: {
            /** @description The rest of the request, as JSON. */
            request?: string;
            /** Format: binary */
            matrix?: string;
            /** Format: binary */
            rhs?: string;
            /** Format: binary */
            x0?: string;
            /** Format: binary */
            coordinates?: string;
            /** Format: binary */
            nearNullspace?: string;
            /** @description How to read each file, by its part, where that is ambiguous. */
            files?: {
                [key: string]: {
                    /** @description Which array to take, of a file or archive that holds several. */
                    variable?: string;
                    /**
                     * @description Whether a text table holds the values row by row, or lines of row, column and value.
                     * @enum {string}
                     */
                    layout?: "dense" | "triplets";
                    /**
                     * @description Unless general: the file holds one triangle of such a matrix, which is mirrored.
                     * @enum {string}
                     */
                    symmetry?: "general" | "symmetric" | "hermitian" | "skew-symmetric";
                    /**
                     * @description The index of the first row and column in triplets.
                     * @enum {number}
                     */
                    base?: 0 | 1;
                    /** @description The rows of a matrix in triplets, if the last ones are empty. */
                    rows?: number;
                    /** @description The columns of a matrix in triplets, if the last ones are empty. */
                    cols?: number;
                    /**
                     * @description The decimal mark of a text file.
                     * @enum {string}
                     */
                    decimal?: "point" | "comma";
                    /** @description Lines to pass over at the top of a text table. */
                    skipRows?: number;
                };
            };
        };
        SolveRequestInput: {
            matrix: components["schemas"]["MatrixInput"];
            /** @description Required, unless the matrix is a gallery problem, which brings its own. */
            rhs?: components["schemas"]["VectorsInput"];
            /** @description The initial guess. Zero by default. */
            x0?: components["schemas"]["VectorsInput"];
            /**
             * @description Solves with A, its transpose or its conjugate transpose. All three share one set-up.
             * @default none
             * @enum {string}
             */
            operation?: "none" | "transpose" | "adjoint";
            /** @description A column for each axis, and a row for each node or each unknown. With 2 or 3 unknowns to a node, multigrid gets the rigid-body modes from them. */
            coordinates?: components["schemas"]["VectorsInput"];
            method?: components["schemas"]["MethodInput"];
            preconditioner?: components["schemas"]["PreconditionerInput"];
            /**
             * @description Converged means ||b - A x|| <= tolerance ||b|| in every column, and the same within a factor of 8 once each row is divided by its largest entry.
             * @default 1e-8
             */
            tolerance?: number;
            stoppingRule?: components["schemas"]["StoppingRuleInput"];
            /** @description For each column. By default 10 n, within 1,000 to 100,000. */
            maxIterations?: number;
            /**
             * @description Whether to reuse a recent set-up, and to keep this one.
             * @default true
             */
            cache?: boolean;
            /** @description A name for related solves, which may then share their set-up and their earlier solutions. */
            sequence?: string;
            /**
             * @description Adds the array `history`: the relative residual after every step.
             * @default false
             */
            history?: boolean;
            /** @description Ends with the best iterate after this long. Waiting does not count. */
            timeLimitSeconds?: number;
            /** @description The most threads to use. By default, all cores that are free. */
            threads?: number;
            /** @description Whether the result carries its arrays. By default it does, up to 500000 values. */
            inline?: boolean;
            /** @description Your own name for the job. Jobs can be listed and deleted by it. */
            label?: string;
            /** @description With false, nothing of the job stays once it is answered. It must be waited for or streamed. */
            keep?: boolean;
        };
        SolveResult: {
            status: components["schemas"]["Status"];
            /** @description Cause and remedy, unless it converged. */
            diagnosis?: string;
            x?: components["schemas"]["InlineArray"];
            /** @description ||b - A x|| / ||b||, recomputed from the returned x; the worst column’s. */
            relativeResidual: number;
            /** @description The same with each row of A and b divided by its largest entry in A. */
            scaledResidual?: number;
            /** @description An estimate of ||x - x*|| / ||x||, the worst column’s. Absent where none can be had. */
            errorEstimate?: number;
            /** @description What was done to the system first, in order. */
            preparation?: components["schemas"]["PreparationStep"][];
            /** @description In a sequence: what earlier solves gave. */
            reuse?: components["schemas"]["Reuse"];
            /** @description The most that any column took. */
            iterations: number;
            /** @description The steps of all inner solves. */
            innerIterations?: number;
            /** @description Products of the matrix or its adjoint with one column, the final check aside. */
            products: number;
            method: components["schemas"]["Method"];
            preconditioner: components["schemas"]["Preconditioner"];
            /** @description The rule on which the status rests, if it is not the default, and its recomputed figure. */
            stoppingRule?: {
                type: string;
                value: number;
            };
            /** @description For several right-hand sides. */
            columns?: components["schemas"]["ColumnResult"][];
            /** @description What `auto` tried, in order. */
            attempts?: components["schemas"]["Attempt"][];
            /** @description Figures of the method and the preconditioner, such as levels or inertia. */
            details?: {
                [key: string]: unknown;
            };
            history?: components["schemas"]["InlineArray"];
            /** @description Whether the set-up was reused. */
            cached: boolean;
            warnings: string[];
            timings: components["schemas"]["Timings"];
            /** @description The most threads that it was lent. */
            threads: number;
            /** @description The most memory that its arrays took at once. */
            memoryBytes: number;
        };
        /** @description Obeys y_t - diffusion Laplace(y) + decay y = -reaction u v. */
        SpeciesInput: {
            /**
             * @description The factor on the stiffness matrix.
             * @default 1
             */
            diffusion?: number;
            /**
             * @description The rate at which it vanishes by itself.
             * @default 0
             */
            decay?: number;
            /**
             * @description It is used up at this rate times u v.
             * @default 0
             */
            reaction?: number;
            /** @description Its concentration at t = 0. By default 0. */
            initial?: components["schemas"]["NodalInput"];
            /** @description The concentration that is wanted. By default 0. */
            target?: components["schemas"]["TimedInput"];
            /**
             * @description Of half the squared distance from the target, over space and time.
             * @default 1
             */
            weight?: number;
            /**
             * @description Of half the squared distance from finalTarget at the last step.
             * @default 0
             */
            finalWeight?: number;
            /** @description By default the target of the last step. */
            finalTarget?: components["schemas"]["NodalInput"];
        };
        SpectralBounds: {
            negative: [
                number,
                number
            ];
            positive: [
                number,
                number
            ];
        };
        /** @description Sequential quadratic programming for reaction-diffusion: Newton steps over all time steps at once, each by a Krylov method whose preconditioner sweeps through time. */
        SqpControlMethod: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "sqp";
            /**
             * @description Gauss-Newton takes more steps, but its systems stay easy under a strong reaction.
             * @default exact
             * @enum {string}
             */
            hessian: "exact" | "gauss-newton";
            /** @description Falls back on shortened Gauss-Newton steps, and on milder penalties where active sets cycle. By default on, unless activeSets is merged. */
            safeguard?: boolean;
            /** @description The epsilon of Moreau-Yosida. If given, the penalised problem is solved, and the control passes its bounds. */
            penalty?: number;
            /**
             * @description A loop of their own inside each step, or one update for each step.
             * @default nested
             * @enum {string}
             */
            activeSets: "nested" | "merged";
            /**
             * @description The Krylov method.
             * @default gmres
             * @enum {string}
             */
            solver: "gmres" | "bicg";
            /** @description The steps in a cycle of GMRES. By default as many as 512 MiB hold, from 20 to 300. */
            restart?: number;
            /**
             * @description Of the block preconditioner.
             * @default triangular
             * @enum {string}
             */
            form: "triangular" | "diagonal";
            /**
             * @description The Schur approximation: the paper’s S2, S3 or S1. The last is slow for a small controlCost.
             * @default matching
             * @enum {string}
             */
            schur: "matching" | "nonsymmetric" | "stiffness";
            /** @description Replaces the surface masses in the Schur approximation, as h^(dimension - 1). */
            surfaceScale?: number;
            /**
             * @description Whether the species of a time step are inverted apart, within inexact Uzawa steps, or together.
             * @enum {string}
             */
            blockSolver?: "uzawa" | "coupled";
            /** @description For each time step of a sweep. */
            uzawaSteps?: number;
            /** @description Inverts those blocks. By default direct where that is cheap, and else amg. */
            blockPreconditioner?: components["schemas"]["NestedPreconditioner"];
            /**
             * @description Blocks whose rates differ by at most this share use one set-up. With 0 only equal ones do.
             * @default 0.25
             */
            sharing: number;
            /** @description For each Krylov solve. By default it follows the optimality residuals. */
            innerTolerance?: number;
            /**
             * @description With zero, as in the paper, the whole iterate is solved for in the plain norm, and innerTolerance limits its accuracy.
             * @default previous
             * @enum {string}
             */
            innerStart: "previous" | "zero";
            /**
             * @description For each Krylov solve.
             * @default 300
             */
            maxInnerIterations: number;
            /** @description The paper’s test: stops at a relative step this small. It does not make the result converged. */
            stepTolerance?: number;
        };
        /** @description Sequential quadratic programming for reaction-diffusion: Newton steps over all time steps at once, each by a Krylov method whose preconditioner sweeps through time. */
        SqpControlMethodInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "sqp";
            /**
             * @description Gauss-Newton takes more steps, but its systems stay easy under a strong reaction.
             * @default exact
             * @enum {string}
             */
            hessian?: "exact" | "gauss-newton";
            /** @description Falls back on shortened Gauss-Newton steps, and on milder penalties where active sets cycle. By default on, unless activeSets is merged. */
            safeguard?: boolean;
            /** @description The epsilon of Moreau-Yosida. If given, the penalised problem is solved, and the control passes its bounds. */
            penalty?: number;
            /**
             * @description A loop of their own inside each step, or one update for each step.
             * @default nested
             * @enum {string}
             */
            activeSets?: "nested" | "merged";
            /**
             * @description The Krylov method.
             * @default gmres
             * @enum {string}
             */
            solver?: "gmres" | "bicg";
            /** @description The steps in a cycle of GMRES. By default as many as 512 MiB hold, from 20 to 300. */
            restart?: number;
            /**
             * @description Of the block preconditioner.
             * @default triangular
             * @enum {string}
             */
            form?: "triangular" | "diagonal";
            /**
             * @description The Schur approximation: the paper’s S2, S3 or S1. The last is slow for a small controlCost.
             * @default matching
             * @enum {string}
             */
            schur?: "matching" | "nonsymmetric" | "stiffness";
            /** @description Replaces the surface masses in the Schur approximation, as h^(dimension - 1). */
            surfaceScale?: number;
            /**
             * @description Whether the species of a time step are inverted apart, within inexact Uzawa steps, or together.
             * @enum {string}
             */
            blockSolver?: "uzawa" | "coupled";
            /** @description For each time step of a sweep. */
            uzawaSteps?: number;
            /** @description Inverts those blocks. By default direct where that is cheap, and else amg. */
            blockPreconditioner?: components["schemas"]["NestedPreconditionerInput"];
            /**
             * @description Blocks whose rates differ by at most this share use one set-up. With 0 only equal ones do.
             * @default 0.25
             */
            sharing?: number;
            /** @description For each Krylov solve. By default it follows the optimality residuals. */
            innerTolerance?: number;
            /**
             * @description With zero, as in the paper, the whole iterate is solved for in the plain norm, and innerTolerance limits its accuracy.
             * @default previous
             * @enum {string}
             */
            innerStart?: "previous" | "zero";
            /**
             * @description For each Krylov solve.
             * @default 300
             */
            maxInnerIterations?: number;
            /** @description The paper’s test: stops at a relative step this small. It does not make the result converged. */
            stepTolerance?: number;
        };
        /** @description A forward and a backward Gauss-Seidel sweep: no set-up to speak of, and it cannot break down. */
        SsorPreconditioner: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "ssor";
            /**
             * @description The relaxation factor.
             * @default 1
             */
            omega: number;
            /**
             * @description What the sweeps divide by. `positive` replaces an entry that is not by its row’s largest, and is the default where minres needs it. `incomplete-cholesky` takes the pivots of a factorisation that changes only the diagonal.
             * @enum {string}
             */
            diagonal?: "matrix" | "positive" | "incomplete-cholesky";
            /**
             * @description For `incomplete-cholesky`: the factor on the diagonal, to keep the pivots positive.
             * @default 1
             */
            diagonalFactor: number;
            /**
             * @description Under minres, takes the same steps without a product with the matrix.
             * @default true
             */
            eisenstat: boolean;
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["Matrix"];
        };
        /** @description A forward and a backward Gauss-Seidel sweep: no set-up to speak of, and it cannot break down. */
        SsorPreconditionerInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "ssor";
            /**
             * @description The relaxation factor.
             * @default 1
             */
            omega?: number;
            /**
             * @description What the sweeps divide by. `positive` replaces an entry that is not by its row’s largest, and is the default where minres needs it. `incomplete-cholesky` takes the pivots of a factorisation that changes only the diagonal.
             * @enum {string}
             */
            diagonal?: "matrix" | "positive" | "incomplete-cholesky";
            /**
             * @description For `incomplete-cholesky`: the factor on the diagonal, to keep the pivots positive.
             * @default 1
             */
            diagonalFactor?: number;
            /**
             * @description Under minres, takes the same steps without a product with the matrix.
             * @default true
             */
            eisenstat?: boolean;
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["MatrixInput"];
        };
        StateChange: {
            id: string;
            state: components["schemas"]["JobState"];
        };
        /** @description A Newton step for control with a bound on the state, on the unit disc: five blocks. Its parts are `mass`, `stiffness` and `inactive`, the indices of the nodes at which the bound is not active. */
        StateConstraintDiscGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "state-constraint-disc";
            parameters: {
                /**
                 * @description Refinements of four triangles; h = 2^-level.
                 * @default 3
                 */
                level: number;
                /**
                 * @description The cost of the control.
                 * @default 0.000001
                 */
                alpha: number;
                /**
                 * @description The inverse step length of the homotopy.
                 * @default 1e-8
                 */
                lambda: number;
                /**
                 * @description The weight of the augmentation.
                 * @default 0.00001
                 */
                rho: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description A Newton step for control with a bound on the state, on the unit disc: five blocks. Its parts are `mass`, `stiffness` and `inactive`, the indices of the nodes at which the bound is not active. */
        StateConstraintDiscGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "state-constraint-disc";
            parameters?: {
                /**
                 * @description Refinements of four triangles; h = 2^-level.
                 * @default 3
                 */
                level?: number;
                /**
                 * @description The cost of the control.
                 * @default 0.000001
                 */
                alpha?: number;
                /**
                 * @description The inverse step length of the homotopy.
                 * @default 1e-8
                 */
                lambda?: number;
                /**
                 * @description The weight of the augmentation.
                 * @default 0.00001
                 */
                rho?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @enum {string} */
        Status: "converged" | "least-squares" | "max-iterations" | "time-limit" | "stagnated" | "breakdown" | "diverged" | "cancelled";
        /** @description For positive definite matrices. As quick as flexible CG when the preconditioner is strong and varies much. */
        SteepestDescentMethod: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "steepest-descent";
            /** @description A bound on the condition number of each preconditioned step. The result then gives the guaranteed rate. */
            conditionNumber?: number;
        };
        /** @description For positive definite matrices. As quick as flexible CG when the preconditioner is strong and varies much. */
        SteepestDescentMethodInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "steepest-descent";
            /** @description A bound on the condition number of each preconditioned step. The result then gives the guaranteed rate. */
            conditionNumber?: number;
        };
        Step: {
            iteration: number;
            /** @description Relative, and as the method estimates it. */
            residual: number;
            phase?: string;
            column?: number;
            /** @description Under `auto`: which of its plans, from 1. */
            attempt?: number;
        } & {
            [key: string]: unknown;
        };
        /** @description Stokes flow in a driven cavity on a staggered grid: velocities, then pressures. The pressure is free up to a constant, so the matrix is singular. */
        StokesGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "stokes";
            parameters: {
                /**
                 * @description Cells along each side.
                 * @default 16
                 */
                n: number;
                /**
                 * @description 2 for the unit square, 3 for the cube.
                 * @default 2
                 * @enum {number}
                 */
                dimension: 2 | 3;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description Stokes flow in a driven cavity on a staggered grid: velocities, then pressures. The pressure is free up to a constant, so the matrix is singular. */
        StokesGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "stokes";
            parameters?: {
                /**
                 * @description Cells along each side.
                 * @default 16
                 */
                n?: number;
                /**
                 * @description 2 for the unit square, 3 for the cube.
                 * @default 2
                 * @enum {number}
                 */
                dimension?: 2 | 3;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description The figure that must fall to the tolerance. It is recomputed from x. */
        StoppingRuleInput: components["schemas"]["ResidualRuleInput"] | components["schemas"]["InitialResidualRuleInput"] | components["schemas"]["PreconditionedResidualRuleInput"] | components["schemas"]["PreconditionedMaximumRuleInput"] | components["schemas"]["NormalRuleInput"] | components["schemas"]["WeightedRuleInput"] | components["schemas"]["BackwardErrorRuleInput"] | components["schemas"]["ErrorRuleInput"];
        /** @description A mesh stored through POST /v1/matrices. */
        StoredDomain: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "stored";
            /** @description An id from POST /v1/matrices. */
            id: string;
        };
        /** @description A mesh stored through POST /v1/matrices. */
        StoredDomainInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "stored";
            /** @description An id from POST /v1/matrices. */
            id: string;
        };
        /** @description A matrix that was stored before. */
        StoredMatrix: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            format: "stored";
            /** @description An id from POST /v1/matrices. */
            id: string;
        };
        StoredMatrixInfo: {
            id: string;
            shape: [
                number,
                number
            ];
            nonzeros: number;
            /** @enum {string} */
            field: "real" | "complex";
            bytes: number;
            /** Format: date-time */
            createdAt: string;
            /** @description For a mesh. `shape` is then that of its points, and `nonzeros` counts the corners of all cells. */
            mesh?: components["schemas"]["MeshInfo"];
            /** @description In the reply to an upload: what reading the file passed over or assumed. */
            warnings?: string[];
            /** @description In the reply to an upload: the arrays of a file that holds several, up to about 200. */
            arrays?: components["schemas"]["FileArray"][];
        };
        /** @description A matrix that was stored before. */
        StoredMatrixInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            format: "stored";
            /** @description An id from POST /v1/matrices. */
            id: string;
        };
        StoredVector: {
            /** @description An id from POST /v1/matrices. */
            id: string;
            /** @constant */
            format?: "stored";
        };
        StoredVectorInput: {
            /** @description An id from POST /v1/matrices. */
            id: string;
            /** @constant */
            format?: "stored";
        };
        /** @description Some rows and columns of a matrix, in the order given. */
        Submatrix: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            format: "submatrix";
            matrix: components["schemas"]["NestedOperand"];
            /** @description By default all. */
            rows?: components["schemas"]["Selection"];
            /** @description By default all. */
            columns?: components["schemas"]["Selection"];
        };
        /** @description Some rows and columns of a matrix, in the order given. */
        SubmatrixInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            format: "submatrix";
            matrix: components["schemas"]["NestedOperandInput"];
            /** @description By default all. */
            rows?: components["schemas"]["SelectionInput"];
            /** @description By default all. */
            columns?: components["schemas"]["SelectionInput"];
        };
        /** @description Adds up preconditioners, such as the two terms of the Schur complement of unsteady Stokes flow. */
        SumPreconditioner: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "sum";
            /** @description The approximate inverses to add. For a multiple of one, use product with scale. By default `[{"type":"auto"}]`. */
            terms: components["schemas"]["NestedPreconditioner"][];
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["Matrix"];
        };
        /** @description Adds up preconditioners, such as the two terms of the Schur complement of unsteady Stokes flow. */
        SumPreconditionerInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "sum";
            /** @description The approximate inverses to add. For a multiple of one, use product with scale. */
            terms?: components["schemas"]["NestedPreconditionerInput"][];
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["MatrixInput"];
        };
        /** @description Control of M y' + K y = B u + source by backward Euler steps. The objective is that of linear-quadratic, summed over the steps by the trapezoidal rule. Arrays have a column for each step; step i ends at t = i timeStep. */
        TimeDependentControlProblemInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "time-dependent";
            /** @description K: square, and not necessarily symmetric. */
            stiffness?: components["schemas"]["MatrixInput"];
            /** @description M: symmetric positive definite, consistent or diagonal. */
            mass?: components["schemas"]["MatrixInput"];
            /** @description B in K y = B u + source: n x m, for m controls. By default M. */
            controlMatrix?: components["schemas"]["MatrixInput"];
            /** @description Instead of the matrices: linear finite elements on this mesh. */
            domain?: components["schemas"]["DomainInput"];
            coefficients?: components["schemas"]["CoefficientsInput"];
            /** @description With a domain. Parts that it leaves out have no flux, and where two Dirichlet parts meet the later holds. By default the state is 0 on the whole boundary. */
            boundary?: components["schemas"]["BoundaryConditionInput"][];
            fixed?: components["schemas"]["FixedNodesInput"];
            /**
             * @description Replaces M by the diagonal matrix of its row sums.
             * @default false
             */
            lumpMass?: boolean;
            /** @description Q: symmetric positive semidefinite. By default M. */
            observationMatrix?: components["schemas"]["MatrixInput"];
            /** @description R: m x m, symmetric positive definite. By default M, so it is needed if m is not n. */
            controlMass?: components["schemas"]["MatrixInput"];
            observation?: components["schemas"]["ObservationPlaceInput"];
            control?: components["schemas"]["ControlPlaceInput"];
            /** @description The state that is wanted. Required, unless targetLoad or terminalTarget is given. */
            target?: components["schemas"]["TimedInput"];
            /** @description Q times the target, in its place. The objective then lacks its constant term. */
            targetLoad?: components["schemas"]["VectorsInput"];
            /** @description With own matrices, the vector in the equation. With a domain, the source function. */
            source?: components["schemas"]["TimedInput"] | components["schemas"]["PiecewiseFieldInput"];
            /** @description The weight of half the squared control. */
            controlCost: number;
            /**
             * @description The weight of sum(r_i |u_i|), where r holds the row sums of R.
             * @default 0
             */
            sparsityCost?: number;
            controlBounds?: components["schemas"]["TimedBoundsInput"];
            stateBounds?: components["schemas"]["TimedBoundsInput"];
            /** @description The length of a step. */
            timeStep: number;
            /** @description The number of steps. */
            steps: number;
            /** @description The state at t = 0. By default 0. */
            initialState?: components["schemas"]["NodalInput"];
            /** @description The state that is wanted at the last step. By default the target there. */
            terminalTarget?: components["schemas"]["NodalInput"];
            /** @description Of (y - terminalTarget)' Q (y - terminalTarget) / 2 at the last step. By default 1 with a terminalTarget, and else 0. */
            terminalWeight?: number;
        };
        /** @description The optimality system of time-periodic heat control by bilinear or trilinear elements: two equal halves, complex unless the frequency is 0. Its parts are `stiffness`, `mass` and `target`. */
        TimeHarmonicControlGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "time-harmonic-control";
            parameters: {
                /**
                 * @description Interior grid points along each side; h = 1 / (n + 1).
                 * @default 15
                 */
                n: number;
                /**
                 * @description 2 for the unit square, 3 for the cube.
                 * @default 2
                 * @enum {number}
                 */
                dimension: 2 | 3;
                /**
                 * @description The weight of the control.
                 * @default 0.0001
                 */
                controlCost: number;
                /**
                 * @description The angular frequency.
                 * @default 10
                 */
                frequency: number;
                /**
                 * @description Along x.
                 * @default 0
                 */
                wind: number;
                /**
                 * @description [M, -s G'; s G, M], or [M, G'; G, -M / s^2].
                 * @default balanced
                 * @enum {string}
                 */
                form: "balanced" | "hermitian";
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description The optimality system of time-periodic heat control by bilinear or trilinear elements: two equal halves, complex unless the frequency is 0. Its parts are `stiffness`, `mass` and `target`. */
        TimeHarmonicControlGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "time-harmonic-control";
            parameters?: {
                /**
                 * @description Interior grid points along each side; h = 1 / (n + 1).
                 * @default 15
                 */
                n?: number;
                /**
                 * @description 2 for the unit square, 3 for the cube.
                 * @default 2
                 * @enum {number}
                 */
                dimension?: 2 | 3;
                /**
                 * @description The weight of the control.
                 * @default 0.0001
                 */
                controlCost?: number;
                /**
                 * @description The angular frequency.
                 * @default 10
                 */
                frequency?: number;
                /**
                 * @description Along x.
                 * @default 0
                 */
                wind?: number;
                /**
                 * @description [M, -s G'; s G, M], or [M, G'; G, -M / s^2].
                 * @default balanced
                 * @enum {string}
                 */
                form?: "balanced" | "hermitian";
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description K + i frequency M, as in eddy currents: complex symmetric, with definite real and imaginary parts. */
        TimeHarmonicDiffusionGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "time-harmonic-diffusion";
            parameters: {
                /**
                 * @description Interior grid points along each side; h = 1 / (n + 1).
                 * @default 15
                 */
                n: number;
                /**
                 * @description 2 for the unit square, 3 for the cube.
                 * @default 2
                 * @enum {number}
                 */
                dimension: 2 | 3;
                /**
                 * @description The angular frequency.
                 * @default 10
                 */
                frequency: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description K + i frequency M, as in eddy currents: complex symmetric, with definite real and imaginary parts. */
        TimeHarmonicDiffusionGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "time-harmonic-diffusion";
            parameters?: {
                /**
                 * @description Interior grid points along each side; h = 1 / (n + 1).
                 * @default 15
                 */
                n?: number;
                /**
                 * @description 2 for the unit square, 3 for the cube.
                 * @default 2
                 * @enum {number}
                 */
                dimension?: 2 | 3;
                /**
                 * @description The angular frequency.
                 * @default 10
                 */
                frequency?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description Control of one frequency: minimises (y - target)' M (y - target) / 2 + controlCost u' M u / 2 over complex amplitudes with (K + i frequency M) y = M u + source. A prescribed state is a real amplitude. */
        TimePeriodicControlProblemInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "time-periodic";
            /** @description K: square, and not necessarily symmetric. */
            stiffness?: components["schemas"]["MatrixInput"];
            /** @description M: symmetric positive definite, consistent or diagonal. */
            mass?: components["schemas"]["MatrixInput"];
            /** @description Takes the place of M in K y = M u + source. */
            controlMatrix?: components["schemas"]["MatrixInput"];
            /** @description Instead of the matrices: linear finite elements on this mesh. */
            domain?: components["schemas"]["DomainInput"];
            coefficients?: components["schemas"]["CoefficientsInput"];
            /** @description With a domain. Parts that it leaves out have no flux, and where two Dirichlet parts meet the later holds. By default the state is 0 on the whole boundary. */
            boundary?: components["schemas"]["BoundaryConditionInput"][];
            fixed?: components["schemas"]["FixedNodesInput"];
            /**
             * @description Replaces M by the diagonal matrix of its row sums.
             * @default false
             */
            lumpMass?: boolean;
            /** @description The angular frequency. */
            frequency: number;
            /** @description The amplitude that is wanted. A vector may be complex. */
            target: components["schemas"]["NodalInput"];
            /** @description Its imaginary part, where it is a formula. */
            targetImag?: components["schemas"]["NodalInput"];
            /** @description Real. With a domain, the function that is added to u. */
            source?: components["schemas"]["NodalInput"];
            /** @description The weight of half the squared control. */
            controlCost: number;
        };
        /** @description A side that is absent does not bind. */
        TimedBoundsInput: {
            lower?: components["schemas"]["TimedInput"] | (number | null)[] | components["schemas"]["ColumnsWithGapsInput"];
            upper?: components["schemas"]["TimedInput"] | (number | null)[] | components["schemas"]["ColumnsWithGapsInput"];
        };
        /** @description A number, a formula that may use t, a vector for all steps, or a column for each step. */
        TimedInput: components["schemas"]["FormulaInput"] | components["schemas"]["VectorsInput"];
        Timings: {
            setupSeconds: number;
            solveSeconds: number;
        };
        /** @description tridiag(-1, 2, -1): diffusion on a line. */
        TridiagonalGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "tridiagonal";
            parameters: {
                /**
                 * @description The order.
                 * @default 200
                 */
                n: number;
                /**
                 * @description `random-solution` is A x for a random x, which is then the part `solution`.
                 * @default ones
                 * @enum {string}
                 */
                rhs: "ones" | "random" | "random-solution";
                /**
                 * @description The number of right-hand sides.
                 * @default 1
                 */
                columns: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description tridiag(-1, 2, -1): diffusion on a line. */
        TridiagonalGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "tridiagonal";
            parameters?: {
                /**
                 * @description The order.
                 * @default 200
                 */
                n?: number;
                /**
                 * @description `random-solution` is A x for a random x, which is then the part `solution`.
                 * @default ones
                 * @enum {string}
                 */
                rhs?: "ones" | "random" | "random-solution";
                /**
                 * @description The number of right-hand sides.
                 * @default 1
                 */
                columns?: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description Diffusion on the unit cube by trilinear elements: n^3 unknowns, positive definite. Of the 27 points of its stencil, the six face neighbours cancel when anisotropy is 1. */
        TrilinearDiffusionGallery: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "trilinear-diffusion";
            parameters: {
                /**
                 * @description Interior grid points along each side; h = 1 / (n + 1).
                 * @default 10
                 */
                n: number;
                /**
                 * @description The diffusion coefficient: 1, a smooth wave, or a chequerboard of four tiles a side.
                 * @default constant
                 * @enum {string}
                 */
                coefficient: "constant" | "smooth" | "jumps";
                /**
                 * @description The largest value of a varying coefficient; the smallest is 1.
                 * @default 100
                 */
                contrast: number;
                /**
                 * @description The factor on the diffusion along x.
                 * @default 1
                 */
                anisotropy: number;
                /**
                 * @description `random-solution` is A x for a random x, which is then the part `solution`.
                 * @default ones
                 * @enum {string}
                 */
                rhs: "ones" | "random" | "random-solution";
                /**
                 * @description The number of right-hand sides.
                 * @default 1
                 */
                columns: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description Diffusion on the unit cube by trilinear elements: n^3 unknowns, positive definite. Of the 27 points of its stencil, the six face neighbours cancel when anisotropy is 1. */
        TrilinearDiffusionGalleryInput: {
            /** @constant */
            format: "gallery";
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            name: "trilinear-diffusion";
            parameters?: {
                /**
                 * @description Interior grid points along each side; h = 1 / (n + 1).
                 * @default 10
                 */
                n?: number;
                /**
                 * @description The diffusion coefficient: 1, a smooth wave, or a chequerboard of four tiles a side.
                 * @default constant
                 * @enum {string}
                 */
                coefficient?: "constant" | "smooth" | "jumps";
                /**
                 * @description The largest value of a varying coefficient; the smallest is 1.
                 * @default 100
                 */
                contrast?: number;
                /**
                 * @description The factor on the diffusion along x.
                 * @default 1
                 */
                anisotropy?: number;
                /**
                 * @description `random-solution` is A x for a random x, which is then the part `solution`.
                 * @default ones
                 * @enum {string}
                 */
                rhs?: "ones" | "random" | "random-solution";
                /**
                 * @description The number of right-hand sides.
                 * @default 1
                 */
                columns?: number;
                /**
                 * @description The seed of the random numbers.
                 * @default 1
                 */
                seed?: number;
            };
            /** @description Another array of the problem instead of its matrix, such as `rhs`. */
            part?: string;
        };
        /** @description A block factorisation over fine and coarse unknowns, for gcg-mr or gmres. With macro-elements it hardly notices the mesh size or jumps in the coefficients. */
        TwoLevelPreconditioner: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "two-level";
            /**
             * @description `lower` solves with the fine block first and uses z12; `upper` does so last and uses l21.
             * @default lower
             * @enum {string}
             */
            form: "lower" | "upper";
            /** @description The coarse unknowns, from 0. By default a gallery problem’s own, or those of classical multigrid. */
            coarse?: number[] | components["schemas"]["Matrix"];
            /** @description The fine unknowns, instead of coarse. */
            fine?: number[] | components["schemas"]["Matrix"];
            /** @description The macro-elements. By default a gallery problem’s own. */
            elements?: components["schemas"]["MacroElements"];
            /**
             * @description B11, which preconditions the fine block A11: the sum over elements of the inverses of A11 restricted to them (the default with elements) or of their own fine blocks, or the inverse diagonal.
             * @enum {string}
             */
            fineInverse?: "restricted" | "element" | "diagonal";
            /**
             * @description The source of z12 and l21: the element matrices, the multigrid interpolation that comes with the default split, or the diagonal of A11. By default the first that is at hand.
             * @enum {string}
             */
            coupling?: "elements" | "interpolation" | "diagonal";
            /** @description Your own approximation of A11^-1 A12: fine x coarse. */
            z12?: components["schemas"]["Matrix"];
            /** @description Your own approximation of A21 A11^-1: coarse x fine. */
            l21?: components["schemas"]["Matrix"];
            /**
             * @description S: the sum of the elements’ Schur complements, or (A22 - l21 A12) - (A21 - l21 A11) Y with Y = 0, B A12, (2 B - B A11 B) A12 or z12. By default local, galerkin or product, to suit the coupling.
             * @enum {string}
             */
            schur?: "local" | "product" | "corrected" | "twice-corrected" | "galerkin";
            /**
             * @description B in the corrected forms of S is this times B11.
             * @default 0.5
             */
            damping: number;
            /** @description Inverts S, or its own `matrix` instead. By default direct, or auto if S is very large. */
            schurSolve?: components["schemas"]["NestedPreconditioner"];
            /** @description Replaces the inner iteration on A11. */
            fineSolve?: components["schemas"]["NestedPreconditioner"];
            /**
             * @description The inner iteration on A11. By default cg if that is positive definite.
             * @enum {string}
             */
            innerMethod?: "cg" | "gcg-mr";
            /**
             * @description On its relative residual.
             * @default 0.001
             */
            innerTolerance: number;
            /**
             * @description For each inner solve.
             * @default 100
             */
            innerMaxIterations: number;
            /** @description A fixed number of inner steps, instead of those two. */
            innerSteps?: number;
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["Matrix"];
        };
        /** @description A block factorisation over fine and coarse unknowns, for gcg-mr or gmres. With macro-elements it hardly notices the mesh size or jumps in the coefficients. */
        TwoLevelPreconditionerInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "two-level";
            /**
             * @description `lower` solves with the fine block first and uses z12; `upper` does so last and uses l21.
             * @default lower
             * @enum {string}
             */
            form?: "lower" | "upper";
            /** @description The coarse unknowns, from 0. By default a gallery problem’s own, or those of classical multigrid. */
            coarse?: number[] | components["schemas"]["MatrixInput"];
            /** @description The fine unknowns, instead of coarse. */
            fine?: number[] | components["schemas"]["MatrixInput"];
            /** @description The macro-elements. By default a gallery problem’s own. */
            elements?: components["schemas"]["MacroElementsInput"];
            /**
             * @description B11, which preconditions the fine block A11: the sum over elements of the inverses of A11 restricted to them (the default with elements) or of their own fine blocks, or the inverse diagonal.
             * @enum {string}
             */
            fineInverse?: "restricted" | "element" | "diagonal";
            /**
             * @description The source of z12 and l21: the element matrices, the multigrid interpolation that comes with the default split, or the diagonal of A11. By default the first that is at hand.
             * @enum {string}
             */
            coupling?: "elements" | "interpolation" | "diagonal";
            /** @description Your own approximation of A11^-1 A12: fine x coarse. */
            z12?: components["schemas"]["MatrixInput"];
            /** @description Your own approximation of A21 A11^-1: coarse x fine. */
            l21?: components["schemas"]["MatrixInput"];
            /**
             * @description S: the sum of the elements’ Schur complements, or (A22 - l21 A12) - (A21 - l21 A11) Y with Y = 0, B A12, (2 B - B A11 B) A12 or z12. By default local, galerkin or product, to suit the coupling.
             * @enum {string}
             */
            schur?: "local" | "product" | "corrected" | "twice-corrected" | "galerkin";
            /**
             * @description B in the corrected forms of S is this times B11.
             * @default 0.5
             */
            damping?: number;
            /** @description Inverts S, or its own `matrix` instead. By default direct, or auto if S is very large. */
            schurSolve?: components["schemas"]["NestedPreconditionerInput"];
            /** @description Replaces the inner iteration on A11. */
            fineSolve?: components["schemas"]["NestedPreconditionerInput"];
            /**
             * @description The inner iteration on A11. By default cg if that is positive definite.
             * @enum {string}
             */
            innerMethod?: "cg" | "gcg-mr";
            /**
             * @description On its relative residual.
             * @default 0.001
             */
            innerTolerance?: number;
            /**
             * @description For each inner solve.
             * @default 100
             */
            innerMaxIterations?: number;
            /** @description A fixed number of inner steps, instead of those two. */
            innerSteps?: number;
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["MatrixInput"];
        };
        /** @description Numbers, real and imaginary parts, a stored array, an array of a job, or a part of a gallery problem. */
        Vector: number[] | components["schemas"]["ComplexVector"] | components["schemas"]["StoredVector"] | components["schemas"]["JobVector"] | components["schemas"]["GalleryMatrix"];
        /** @description Numbers, real and imaginary parts, a stored array, an array of a job, or a part of a gallery problem. */
        VectorInput: number[] | components["schemas"]["ComplexVectorInput"] | components["schemas"]["StoredVectorInput"] | components["schemas"]["JobVectorInput"] | components["schemas"]["GalleryMatrixInput"];
        /** @description One vector, or several: as `columns`, or as the id of a stored n x s array. */
        Vectors: number[] | components["schemas"]["ComplexVector"] | components["schemas"]["StoredVector"] | components["schemas"]["JobVector"] | components["schemas"]["GalleryMatrix"] | components["schemas"]["Columns"];
        /** @description One vector, or several: as `columns`, or as the id of a stored n x s array. */
        VectorsInput: number[] | components["schemas"]["ComplexVectorInput"] | components["schemas"]["StoredVectorInput"] | components["schemas"]["JobVectorInput"] | components["schemas"]["GalleryMatrixInput"] | components["schemas"]["ColumnsInput"];
        /** @description Arrays of an earlier result to go on from. Best is all three. */
        WarmStartInput: {
            state?: components["schemas"]["VectorsInput"];
            control?: components["schemas"]["VectorsInput"];
            adjoint?: components["schemas"]["VectorsInput"];
        };
        /** @description ||A' T r|| / ||A' T b||, for the least squares weighted by T that preconditioned MINRES solves. Rounding often allows no better than 1e-7. */
        WeightedRuleInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "weighted";
            /**
             * @description Steps between checks, where the figure has to be recomputed from x.
             * @default 1
             */
            checkInterval?: number;
            /**
             * @description The array `history` holds this figure instead of the relative residual.
             * @default false
             */
            inHistory?: boolean;
        };
        /** @description A demonstration: the variable preconditioner that holds every method to the rate of steepest descent. It factorises the matrix. */
        WorstCasePreconditioner: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "worst-case";
            /**
             * @description kappa: the error falls by (kappa - 1) / (kappa + 1) a step.
             * @default 2
             */
            conditionNumber: number;
            /**
             * @description The seed of the random numbers.
             * @default 1
             */
            seed: number;
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["Matrix"];
        };
        /** @description A demonstration: the variable preconditioner that holds every method to the rate of steepest descent. It factorises the matrix. */
        WorstCasePreconditionerInput: {
            /**
             * @description discriminator enum property added by openapi-typescript
             * @enum {string}
             */
            type: "worst-case";
            /**
             * @description kappa: the error falls by (kappa - 1) / (kappa + 1) a step.
             * @default 2
             */
            conditionNumber?: number;
            /**
             * @description The seed of the random numbers.
             * @default 1
             */
            seed?: number;
            /** @description Builds it from this matrix instead of the one that it serves. */
            matrix?: components["schemas"]["MatrixInput"];
        };
    };
    responses: never;
    parameters: never;
    requestBodies: never;
    headers: never;
    pathItems: never;
}
export type $defs = Record<string, never>;
export interface operations {
    solve: {
        parameters: {
            query?: never;
            header?: {
                /** @description `respond-async` answers 202 at once, and `wait=N` if the job has not ended in N seconds. */
                prefer?: string;
                /** @description Makes a retry return the same job, which then outlives its connection. */
                "idempotency-key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["SolveRequestInput"];
                "multipart/form-data": components["schemas"]["SolvePartsInput"];
                "multipart/form-data; charset=utf-8": components["schemas"]["SolvePartsInput"];
            };
        };
        responses: {
            /** @description The job when it has ended, or its events. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SolveJob"];
                    "text/event-stream": string;
                    "application/zip": string;
                };
            };
            /** @description The job as it was accepted. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SolveJob"];
                };
            };
            /** @description The request cannot succeed as it stands. */
            "4XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service cannot take it now, or failed. */
            "5XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    control: {
        parameters: {
            query?: never;
            header?: {
                /** @description `respond-async` answers 202 at once, and `wait=N` if the job has not ended in N seconds. */
                prefer?: string;
                /** @description Makes a retry return the same job, which then outlives its connection. */
                "idempotency-key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["ControlRequestInput"];
                "multipart/form-data": components["schemas"]["ControlPartsInput"];
                "multipart/form-data; charset=utf-8": components["schemas"]["ControlPartsInput"];
            };
        };
        responses: {
            /** @description The job when it has ended, or its events. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ControlJob"];
                    "text/event-stream": string;
                    "application/zip": string;
                };
            };
            /** @description The job as it was accepted. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ControlJob"];
                };
            };
            /** @description The request cannot succeed as it stands. */
            "4XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service cannot take it now, or failed. */
            "5XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    analyze: {
        parameters: {
            query?: never;
            header?: {
                /** @description `respond-async` answers 202 at once, and `wait=N` if the job has not ended in N seconds. */
                prefer?: string;
                /** @description Makes a retry return the same job, which then outlives its connection. */
                "idempotency-key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["AnalyzeRequestInput"];
                "multipart/form-data": components["schemas"]["AnalyzePartsInput"];
                "multipart/form-data; charset=utf-8": components["schemas"]["AnalyzePartsInput"];
            };
        };
        responses: {
            /** @description The job when it has ended, or its events. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["AnalyzeJob"];
                    "text/event-stream": string;
                    "application/zip": string;
                };
            };
            /** @description The job as it was accepted. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["AnalyzeJob"];
                };
            };
            /** @description The request cannot succeed as it stands. */
            "4XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service cannot take it now, or failed. */
            "5XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    listMatrices: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The stored arrays. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        matrices: components["schemas"]["StoredMatrixInfo"][];
                    };
                };
            };
            /** @description The request cannot succeed as it stands. */
            "4XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service cannot take it now, or failed. */
            "5XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    storeMatrix: {
        parameters: {
            query?: {
                /** @description Which array to take, of a file or archive that holds several. */
                variable?: string;
                /** @description Whether a text table holds the values row by row, or lines of row, column and value. */
                layout?: "dense" | "triplets";
                /** @description Unless general: the file holds one triangle of such a matrix, which is mirrored. */
                symmetry?: "general" | "symmetric" | "hermitian" | "skew-symmetric";
                /** @description The index of the first row and column in triplets. */
                base?: 0 | 1;
                /** @description The rows of a matrix in triplets, if the last ones are empty. */
                rows?: number;
                /** @description The columns of a matrix in triplets, if the last ones are empty. */
                cols?: number;
                /** @description The decimal mark of a text file. */
                decimal?: "point" | "comma";
                /** @description Lines to pass over at the top of a text table. */
                skipRows?: number;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["MatrixInput"] | components["schemas"]["VectorsInput"] | components["schemas"]["DomainInput"];
                "application/octet-stream": string;
            };
        };
        responses: {
            /** @description The stored array. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["StoredMatrixInfo"];
                };
            };
            /** @description The request cannot succeed as it stands. */
            "4XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service cannot take it now, or failed. */
            "5XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    getMatrix: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The stored array. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["StoredMatrixInfo"];
                };
            };
            /** @description The request cannot succeed as it stands. */
            "4XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service cannot take it now, or failed. */
            "5XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    deleteMatrix: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description It is gone. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description The request cannot succeed as it stands. */
            "4XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service cannot take it now, or failed. */
            "5XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    listJobs: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
                label?: string;
                state?: components["schemas"]["JobStateInput"];
                kind?: "solve" | "control" | "analyze";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The jobs, without their results. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        jobs: components["schemas"]["JobSummary"][];
                    };
                };
            };
            /** @description The request cannot succeed as it stands. */
            "4XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service cannot take it now, or failed. */
            "5XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    deleteJobs: {
        parameters: {
            query?: {
                label?: string;
                state?: components["schemas"]["JobStateInput"];
                kind?: "solve" | "control" | "analyze";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description How many are gone. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        deleted: number;
                    };
                };
            };
            /** @description The request cannot succeed as it stands. */
            "4XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service cannot take it now, or failed. */
            "5XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    getJob: {
        parameters: {
            query?: never;
            header?: {
                /** @description `wait=N` waits up to N seconds for the job to end. */
                prefer?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The job. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Job"];
                    "application/zip": string;
                };
            };
            /** @description The job, which did not end within `wait`. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Job"];
                };
            };
            /** @description The request cannot succeed as it stands. */
            "4XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service cannot take it now, or failed. */
            "5XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    deleteJob: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description It is gone. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description The request cannot succeed as it stands. */
            "4XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service cannot take it now, or failed. */
            "5XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    getJobRequest: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Defaults are filled in. A large array is `{"omitted": length}`, and a file `{"file": part}`. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description The request cannot succeed as it stands. */
            "4XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service cannot take it now, or failed. */
            "5XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    cancelJob: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The job. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Job"];
                };
            };
            /** @description The request cannot succeed as it stands. */
            "4XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service cannot take it now, or failed. */
            "5XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    getJobEvents: {
        parameters: {
            query?: never;
            header?: {
                "last-event-id"?: number;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The events. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/event-stream": string;
                };
            };
            /** @description The job has ended, and the client has had all its events. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description The request cannot succeed as it stands. */
            "4XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service cannot take it now, or failed. */
            "5XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    getJobArray: {
        parameters: {
            query?: {
                format?: "json" | "npy" | "mtx" | "csv" | "mat" | "vtu";
            };
            header?: never;
            path: {
                id: string;
                name: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The array. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["InlineArray"];
                    "application/octet-stream": string;
                };
            };
            /** @description The request cannot succeed as it stands. */
            "4XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service cannot take it now, or failed. */
            "5XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    listMethods: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Each with its options, its paper and a request to try. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        methods: components["schemas"]["ListedOption"][];
                        preconditioners: components["schemas"]["ListedOption"][];
                        stoppingRules: components["schemas"]["ListedOption"][];
                        controlProblems: components["schemas"]["ListedOption"][];
                        controlMethods: components["schemas"]["ListedOption"][];
                    };
                };
            };
            /** @description The request cannot succeed as it stands. */
            "4XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service cannot take it now, or failed. */
            "5XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    listGallery: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Each with its parameters and a request to try. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        problems: components["schemas"]["ListedProblem"][];
                    };
                };
            };
            /** @description The request cannot succeed as it stands. */
            "4XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service cannot take it now, or failed. */
            "5XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    getHealth: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description It is. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /** @enum {string} */
                        status: "ok";
                    };
                };
            };
        };
    };
    getReadiness: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description It is. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /** @enum {string} */
                        status: "ok";
                    };
                };
            };
            /** @description The request cannot succeed as it stands. */
            "4XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service cannot take it now, or failed. */
            "5XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    getMetrics: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The metrics. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/plain": string;
                };
            };
            /** @description The request cannot succeed as it stands. */
            "4XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service cannot take it now, or failed. */
            "5XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
}
