// Package theory gives exact results for infinitely large networks: stationary
// rates and densities, all steady states with their linear stability, and the
// bifurcation diagram in the coupling b.
//
// In a steady state with rates N, a neuron of population i follows
//
//	dV = (μᵢ − V) dt + √(2aᵢ) dW
//	μᵢ = VRestᵢ + Iᵢ + Σⱼ Bᵢⱼ Nⱼ    aᵢ = Aᵢ + Σⱼ RateNoiseᵢⱼ Nⱼ
//
// and fires at the [Siegert] rate for μᵢ and aᵢ, which must equal Nᵢ.
//
// Time is in membrane time constants τ, so rates, growth rates and frequencies are
// per τ: divide by τ in seconds for hertz. Voltages are in any one unit, which μ, I
// and B share; a is in that unit squared.
//
// Only the network and its input are read from a [nlif.Spec]. The theory has no
// time step, no grid and no wall at Macro.VMin.
package theory
